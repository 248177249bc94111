package dev.flypaper.model.fungibility;

import dev.flypaper.design.Columns;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.Predictor;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.Trace;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.Factorizer;
import dev.flypaper.model.leastsquares.GaussianErrors;
import dev.flypaper.model.leastsquares.HansenTest;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.Residuals;
import dev.flypaper.model.leastsquares.TwoStageFit;
import dev.flypaper.numeric.Concat;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Fits each matching ratio by least squares, and then the sectors' equations by two-stage least squares. */
record FungibilityEstimator(IvDesign design, Factorizer first, Factorizer second, List<String> terms)
        implements Estimator<OrthonormalBlock> {

    @Override
    public int parameterCount() {
        return design.equations().size() * design.equations().outcomes();
    }

    @Override
    public OrthonormalBlock prepare(ModelFrame frame) {
        return first.prepare(frame, design.ratios().matrix(frame));
    }

    /** The covariances of the equations' errors count as parameters. */
    @Override
    public Fit<OrthonormalBlock> fit(WeightedSample<OrthonormalBlock> rows) {
        Factorizer.Factored factor = first.factor(rows);
        SectorEquationsFit solution = solve(rows, factor);
        Estimate estimate = solution.estimate();
        int sectors = design.equations().outcomes();
        int free = parameterCount() + sectors * design.equations().absorbed() + sectors * (sectors + 1) / 2;
        return new Fit<>(
                this,
                estimate,
                free,
                diagnostics(rows, factor, estimate.values())
                        .withRSquared(Residuals.rSquared(
                                solution.fit().all(), solution.fit().residualWeights())),
                first.refitter(this::refit),
                null);
    }

    @Override
    public Linearization<OrthonormalBlock> linearize(WeightedSample<OrthonormalBlock> rows, Estimate around) {
        return solve(rows, first.factor(rows)).linearize();
    }

    @Override
    public Optional<Scores<OrthonormalBlock>> logDensities(WeightedSample<OrthonormalBlock> rows, Estimate at) {
        return errors(rows, at).map(errors -> errors);
    }

    @Override
    public Trace trace(WeightedSample<OrthonormalBlock> rows, Estimate around, Linearization<OrthonormalBlock> linear) {
        return first.trace(
                rows,
                errors(rows, around).orElseThrow(),
                linear,
                terms,
                IntStream.range(0, parameterCount()),
                design.equations().size());
    }

    @Override
    public Predictor predictor(WeightedSample<OrthonormalBlock> rows, Estimate at) {
        SectorEquationsFit solution = solve(rows, first.factor(rows));
        return Residuals.predictor(
                Variable.expressions(design.spec().outcomes()),
                frame -> solution.within()
                        .over(first.plain(frame, design.ratios().matrix(frame)))
                        .times(solution.fit().residualWeights()));
    }

    /** Only Model I has a likelihood. */
    private Optional<GaussianErrors<OrthonormalBlock>> errors(WeightedSample<OrthonormalBlock> rows, Estimate at) {
        if (!design.spec().priced().isEmpty()) {
            return Optional.empty();
        }
        Factorizer.Factored factor = first.factor(rows);
        TwoStageFit fit = solve(rows, factor).fit();
        return first.errors(
                rows, factor, fit.residualWeights(), fit.unidentified().isEmpty() ? at.logLikelihood() : Double.NaN);
    }

    private List<Estimate> refit(Resamples<OrthonormalBlock> resamples) {
        return first.refit(resamples, (rows, factor) -> solve(rows, factor).estimate());
    }

    /** From the factor of the first step's columns, which are also the second's when there are no price effects. */
    private SectorEquationsFit solve(WeightedSample<OrthonormalBlock> rows, Factorizer.Factored factor) {
        Blocks.Pass<OrthonormalBlock, Columns> raw = design.secondColumns(factor);
        Factorizer.Factored last = design.spec().priced().isEmpty() ? factor : second.factor(rows, raw);
        return new SectorEquationsFit(
                design, raw, last.columns(), design.equations().solve(last.factor()));
    }

    /** Hansen's J for each sector, where there are more instruments than price effects. */
    private List<TestResult> overidentification(WeightedSample<OrthonormalBlock> rows, Factorizer.Factored factor) {
        if (design.instruments().size() <= design.spec().priced().size()) {
            return List.of();
        }
        Factorizer.Factored wider = Factorizer.exactly(
                first.absorption(), rows, design.overidentifiedColumns(design.secondColumns(factor)));
        TwoStageFit fit = design.overidentified().solve(wider.factor());
        List<String> names = Concat.prefixed(
                "overidentification-robust:", Sector.names(design.spec().sectors()));
        return IntStream.range(0, names.size())
                .mapToObj(s -> HansenTest.of(names.get(s), fit, s, wider.of(rows)))
                .toList();
    }

    private Diagnostics diagnostics(
            WeightedSample<OrthonormalBlock> rows, Factorizer.Factored factor, double[] values) {
        FungibilityModel spec = design.spec();
        List<Notice> warnings = new ArrayList<>();
        if (!spec.priced().isEmpty() && !StructuralParameters.applies(spec)) {
            warnings.add(NoticeCode.NOT_RECOVERED.of(
                    "The fungible share is recovered from separate equations only with two sectors, and this model has "
                            + spec.sectors().size() + ". Set model.method = joint."));
        }
        Map<String, Notice> notes = new HashMap<>();
        IntStream.range(parameterCount(), values.length)
                .filter(i -> Double.isNaN(values[i]))
                .forEach(i -> notes.put(terms.get(i), NoticeCode.UNDEFINED.of("a ratio whose denominator is zero")));
        return design.ratios()
                .diagnose(first.absorption(), factor, rows)
                .plus(new Diagnostics(overidentification(rows, factor), warnings, notes, List.of()))
                .plus(FungibleShares.check(terms, values, term -> term.startsWith("phi:")));
    }
}

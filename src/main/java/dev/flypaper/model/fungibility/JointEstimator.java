package dev.flypaper.model.fungibility;

import dev.flypaper.design.Absorption;
import dev.flypaper.design.Columns;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.Predictor;
import dev.flypaper.model.Refitter;
import dev.flypaper.model.TermRole;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.Factorizer;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.PreconditionedCholeskyQr;
import dev.flypaper.model.leastsquares.Residuals;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Fits each matching ratio by least squares, and then all the sectors' equations together, under McGuire's restrictions. */
record JointEstimator(JointDesign design, Factorizer first, List<String> terms) implements Estimator<OrthonormalBlock> {
    static JointEstimator bind(JointDesign design, Absorption absorption, WeightedSample<ModelFrame> rows) {
        FittedRatios ratios = design.ratios();
        SampleChecks.requireInstruments(
                ratios.excluded(), "price effect", Sector.names(design.spec().priced()));
        SampleChecks.requireRows(
                rows,
                Math.max(ratios.known(), design.instruments())
                        + design.spec().sectors().size()
                        + absorption.rank());
        QrFactor first = ratios.require(
                        absorption,
                        rows.map((frame, weights) -> Factorizer.plain(absorption, frame, ratios.matrix(frame))),
                        NamedColumn.regressors(ratios.design().names()))
                .factor();
        return new JointEstimator(
                design,
                new Factorizer(absorption, new PreconditionedCholeskyQr(first)),
                SampleChecks.distinctTerms(Concat.join(
                        design.parameters().names(), design.parameters().derivedNames())));
    }

    @Override
    public int parameterCount() {
        return design.parameters().size();
    }

    @Override
    public OrthonormalBlock prepare(ModelFrame frame) {
        return first.prepare(frame, design.ratios().matrix(frame));
    }

    @Override
    public Fit<OrthonormalBlock> fit(WeightedSample<OrthonormalBlock> rows) {
        Factorizer.Factored factor = first.factor(rows);
        JointFit fit = solve(rows, factor, ThreeStageSystem::search);
        double[] start = fit.solution().parameters();
        Refitter<OrthonormalBlock> refitter = resamples -> first.refit(
                resamples,
                (resample, factored) ->
                        solve(resample, factored, system -> system.solve(start)).estimate());
        int sectors = design.spec().sectors().size();
        Diagnostics diagnostics =
                design.ratios().diagnose(first.absorption(), factor, rows).plus(diagnostics(rows, fit));
        return new Fit<>(
                this,
                fit.estimate(),
                parameterCount()
                        - fit.solution().aliasing().aliases().size()
                        + sectors * first.absorption().dummies()
                        + sectors * (sectors + 1) / 2,
                diagnostics,
                first.refitter(refitter),
                null);
    }

    @Override
    public Linearization<OrthonormalBlock> linearize(WeightedSample<OrthonormalBlock> rows, Estimate around) {
        return solve(rows, around).linearize();
    }

    @Override
    public Predictor predictor(WeightedSample<OrthonormalBlock> rows, Estimate at) {
        JointFit fit = solve(rows, at);
        return Residuals.predictor(
                Variable.expressions(design.spec().outcomes()),
                frame -> fit.residuals(first.plain(frame, design.ratios().matrix(frame))));
    }

    /** An estimate that lacks some parameter is searched for again. */
    private JointFit solve(WeightedSample<OrthonormalBlock> rows, Estimate around) {
        double[] start = Arrays.copyOf(around.values(), parameterCount());
        return solve(
                rows,
                first.factor(rows),
                first.absorption().isEmpty() && Matrices.isFinite(start)
                        ? system -> system.solve(start)
                        : ThreeStageSystem::search);
    }

    private JointFit solve(
            WeightedSample<OrthonormalBlock> rows,
            Factorizer.Factored factor,
            Function<ThreeStageSystem, ThreeStageSystem.Solution> solver) {
        Blocks.Pass<OrthonormalBlock, Columns> raw = design.secondColumns(factor);
        Factorizer.Factored second = Factorizer.exactly(first.absorption(), rows, raw);
        ThreeStageSystem system =
                ThreeStageSystem.of(design, second.factor(), !first.absorption().isEmpty());
        double[] constant = second.factor().rows()[0];
        return new JointFit(
                design,
                system,
                solver.apply(system),
                raw,
                second.columns(),
                Matrices.scaled(1 / constant[0], constant),
                !first.absorption().isEmpty());
    }

    private Diagnostics diagnostics(WeightedSample<OrthonormalBlock> rows, JointFit fit) {
        double[] values = fit.estimate().values();
        List<String> lacking = IntStream.range(0, values.length)
                .filter(k -> Double.isNaN(values[k]))
                .mapToObj(terms::get)
                .toList();
        Map<String, Notice> notes = new HashMap<>();
        lacking.forEach(term -> notes.put(term, NoticeCode.UNDEFINED.of("the equations do not identify it")));
        List<String> told = lacking.stream()
                .filter(term -> first.absorption().isEmpty() || !TermRole.isConstant(term))
                .toList();
        List<Notice> warnings = told.isEmpty()
                ? List.of()
                : List.of(NoticeCode.NOT_RECOVERED.of("The equations do not identify " + MessageText.list(told)
                        + ". A sector's needs are told from private ones only through a price effect."));
        int degrees = fit.solution().degrees();
        List<TestResult> tests = degrees <= 0
                ? List.of()
                : List.of(
                        TestResult.chiSquare(
                                "overidentification", fit.solution().criterion(), degrees),
                        fit.robustTest(rows));
        // With slopes, a constant is the share where their variables are 0, which may be far from the data.
        Predicate<String> isShare = design.trends().length == 0
                ? design.parameters().shares()::contains
                : term -> term.matches("dollar:.*:price");
        return new Diagnostics(tests, warnings, notes, List.of(), fit.rSquared())
                .plus(FungibleShares.check(terms, values, isShare));
    }
}

package dev.flypaper.model.fungibility;

import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.leastsquares.FirstStage;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.PreconditionedCholeskyQr;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Fits each matching ratio by least squares, and then the sectors' equations by two-stage least squares. */
record FungibilityEstimator(
        IvDesign design, PreconditionedCholeskyQr first, PreconditionedCholeskyQr second, List<String> terms)
        implements Estimator<OrthonormalBlock> {

    @Override
    public int parameterCount() {
        return design.equations().size() * design.equations().outcomes();
    }

    @Override
    public OrthonormalBlock prepare(ModelFrame frame) {
        return first.whiten(design.firstColumns(frame));
    }

    /** The covariances of the equations' errors count as parameters. */
    @Override
    public Fit<OrthonormalBlock> fit(WeightedSample<OrthonormalBlock> rows) {
        QrFactor factor = first.factor(rows);
        Estimate estimate = solve(rows, factor).estimate();
        int sectors = design.equations().outcomes();
        int free = parameterCount() + sectors * (sectors + 1) / 2;
        return new Fit<>(this, estimate, free, diagnostics(rows, factor, estimate.values()), this::refit, null);
    }

    @Override
    public Linearization<OrthonormalBlock> linearize(WeightedSample<OrthonormalBlock> rows, Estimate around) {
        return solve(rows, first.factor(rows)).linearize();
    }

    private List<Estimate> refit(Resamples<OrthonormalBlock> resamples) {
        List<QrFactor> factors = first.factor(resamples);
        return IntStream.range(0, factors.size())
                .mapToObj(k -> Estimate.attempt(
                        () -> solve(resamples.get(k), factors.get(k)).estimate()))
                .toList();
    }

    /** From the factor of the first step's columns, which are also the second's when there are no price effects. */
    private SectorEquationsFit solve(WeightedSample<OrthonormalBlock> rows, QrFactor factor) {
        double[][] ratios = design.fitRatios(factor);
        QrFactor qr = ratios.length == 0
                ? factor
                : second.factor(rows, block -> design.secondColumns(block.columns(), ratios));
        return new SectorEquationsFit(design, ratios, design.equations().solve(qr));
    }

    private Diagnostics diagnostics(WeightedSample<OrthonormalBlock> rows, QrFactor factor, double[] values) {
        FungibilityModel spec = design.spec();
        int instruments = design.instruments().size();
        List<String> ratios = Concat.prefixed("match:", Sector.names(spec.priced()));
        List<TestResult> tests = new FirstStage(factor, design.known() - instruments, instruments, 0)
                .tests(rows.map((block, weights) -> block.columns()), ratios);
        List<Notice> warnings = new ArrayList<>();
        tests.forEach(test -> FirstStage.warning(test).ifPresent(warnings::add));
        if (!spec.priced().isEmpty() && !StructuralParameters.applies(spec)) {
            warnings.add(NoticeCode.NOT_RECOVERED.of(
                    "The fungible share is recovered only with two sectors, and this model has "
                            + spec.sectors().size() + "."));
        }
        Map<String, Notice> notes = new HashMap<>();
        List<String> outside = new ArrayList<>();
        for (int i = parameterCount(); i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                notes.put(terms.get(i), NoticeCode.UNDEFINED.of("a ratio whose denominator is zero"));
            } else if (terms.get(i).startsWith("phi:") && (values[i] < 0 || values[i] > 1)) {
                outside.add(terms.get(i) + " = " + MessageText.rounded(values[i]));
                notes.put(
                        terms.get(i), NoticeCode.AGAINST_THEORY.of("outside 0 to 1, so it cannot be read as a share"));
            }
        }
        if (!outside.isEmpty()) {
            warnings.add(
                    NoticeCode.AGAINST_THEORY.of(
                            "The fungible share falls outside 0 to 1 (" + MessageText.list(outside)
                                    + "), so the estimates do not fit the theory, and what is derived from it has no clear meaning."));
        }
        return new Diagnostics(tests, warnings, notes, List.of());
    }
}

package dev.flypaper.results;

import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.engine.ProfileLikelihood;
import dev.flypaper.engine.SpecificationState;
import dev.flypaper.inference.intervals.Interval;
import dev.flypaper.inference.intervals.TermSummary;
import dev.flypaper.job.Surface;
import dev.flypaper.model.Curve;
import dev.flypaper.model.TestResult;
import java.util.List;

/** The rows that one fitted specification gives each table. */
record SolutionRows(SpecificationState study, FullSampleFit<?> solution, RowSink sink) {
    void scan(ResultTable table) {
        switch (table) {
            case ESTIMATES -> TermResult.all(study).forEach(this::estimate);
            case INTERVALS -> TermResult.all(study).forEach(this::intervals);
            case COVARIANCE ->
                study.summary().ifPresent(summary -> covariance(summary.tally().covariance()));
            case TESTS -> solution.fit().diagnostics().tests().forEach(this::test);
            case SURFACES -> study.profiles().forEach(this::surface);
            case CURVES -> curves();
            default -> throw new IllegalArgumentException(table + " is not made from a solution");
        }
    }

    private void estimate(TermResult term) {
        TermSummary draws = term.summary();
        Interval first = draws.intervals().get(0);
        sink.add(
                study.id(),
                term.name(),
                term.estimate(),
                draws.error(),
                term.modelError(),
                term.robustError(),
                draws.bias(),
                first.low(),
                first.high(),
                draws.pValue(),
                draws.monteCarloError(),
                draws.replicates(),
                term.note());
    }

    private void intervals(TermResult term) {
        double level = study.specification().bootstrap().level();
        for (Interval interval : term.summary().intervals()) {
            sink.add(
                    study.id(),
                    term.name(),
                    interval.method().label(),
                    level,
                    interval.low(),
                    interval.high(),
                    interval.note());
        }
    }

    private void covariance(double[][] covariance) {
        String id = study.id();
        List<String> terms = solution.binding().terms();
        for (int j = 0; j < covariance.length; j++) {
            for (int k = 0; k < covariance.length; k++) {
                // One triangle serves both, so that the matrix is symmetric to the last bit.
                sink.add(id, terms.get(j), terms.get(k), covariance[Math.max(j, k)][Math.min(j, k)]);
            }
        }
    }

    private void test(TestResult test) {
        Double bootstrapped = study.summary()
                .map(summary -> summary.tally().pValues().get(test.name()))
                .orElse(null);
        sink.add(study.id(), test.name(), test.statistic(), test.degrees(), test.pValue(), bootstrapped);
    }

    private void surface(ProfileLikelihood profile) {
        String id = study.id();
        Surface surface = profile.surface();
        boolean two = surface.parameters().size() == 2;
        profile.points().visit((point, index) -> {
            double[] at = surface.at(index);
            double ratio = 2 * (solution.estimate().logLikelihood() - point.logLikelihood());
            sink.add(
                    id,
                    surface.name(),
                    surface.parameters().get(0),
                    at[0],
                    two ? surface.parameters().get(1) : null,
                    two ? at[1] : Double.NaN,
                    point.logLikelihood(),
                    // Only a point that keeps its parameters is above the maximum by more than rounding.
                    point.values().length > 0 ? ratio : Math.max(0, ratio),
                    point.status().label(),
                    point.message());
        });
    }

    private void curves() {
        solution.fit().diagnostics().curves().forEach(curve -> curve(curve, ""));
        TermResult.all(study).forEach(term -> term.summary().curves().forEach(curve -> curve(curve, term.name())));
    }

    private void curve(Curve curve, String term) {
        String id = study.id();
        for (int k = 0; k < curve.x().length; k++) {
            sink.add(id, curve.name(), term, curve.x()[k], curve.y()[k]);
        }
    }
}

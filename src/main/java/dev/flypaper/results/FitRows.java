package dev.flypaper.results;

import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.engine.ProfileLikelihood;
import dev.flypaper.engine.SpecificationResult;
import dev.flypaper.engine.summary.BootstrapSummary;
import dev.flypaper.engine.summary.ReplicateStatistics;
import dev.flypaper.inference.intervals.Interval;
import dev.flypaper.inference.intervals.TermSummary;
import dev.flypaper.job.Surface;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Curve;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.TestResult;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The rows that one fitted specification gives each table. */
record FitRows(String id, SpecificationResult result, FullSampleFit<?> full, RowSink sink) {
    void scan(ResultTable table) {
        IntStream terms = IntStream.range(0, full.bound().terms().size());
        switch (table) {
            case ESTIMATES -> terms.forEach(this::estimate);
            case INTERVALS -> terms.forEach(this::intervals);
            case COVARIANCE ->
                result.summary().map(BootstrapSummary::statistics).ifPresent(this::covariance);
            case TESTS -> full.fit().diagnostics().tests().forEach(this::test);
            case SURFACES -> result.profiles().forEach(this::surface);
            case CURVES -> {
                full.fit().diagnostics().curves().forEach(curve -> curve(curve, ""));
                terms.forEach(term -> draws(term).curves().forEach(curve -> curve(curve, name(term))));
            }
            default -> throw new IllegalArgumentException(table + " is not made from a fit");
        }
    }

    private String name(int term) {
        return full.bound().terms().get(term);
    }

    private TermSummary draws(int term) {
        return result.summary()
                .map(summary -> summary.terms().get(term))
                .orElseGet(() -> TermSummary.none(full.bound().bootstrap().intervals()));
    }

    private void estimate(int term) {
        double estimate = full.estimate().values()[term];
        double model = Double.isFinite(estimate) ? full.errors().model()[term] : Double.NaN;
        double robust = Double.isFinite(estimate) ? full.errors().robust()[term] : Double.NaN;
        TermSummary draws = draws(term);
        List<Notice> notes = new ArrayList<>(draws.notes());
        Notice ofModel = full.fit().diagnostics().notes().get(name(term));
        if (ofModel != null || Double.isNaN(model + robust)) {
            notes.add(0, ofModel != null ? ofModel : whyNoError(estimate));
        }
        Interval first = draws.intervals().get(0);
        sink.add(
                id,
                name(term),
                estimate,
                draws.error(),
                model,
                robust,
                draws.bias(),
                first.low(),
                first.high(),
                draws.pValue(),
                draws.monteCarloError(),
                draws.replicates(),
                texts(notes),
                codes(notes),
                result.fitted().specification().model().role(name(term)));
    }

    private Notice whyNoError(double estimate) {
        if (!Double.isFinite(estimate)) {
            return NoticeCode.UNDEFINED.of("undefined at the estimate");
        }
        String cause = full.estimate().status() == FitStatus.BOUNDARY
                ? ", as " + full.estimate().message()
                : full.fit().freeParameters() == 0 ? ", as every parameter is fixed" : "";
        return NoticeCode.NO_ANALYTIC_ERROR.of("no analytic error" + cause);
    }

    private static String texts(List<Notice> notes) {
        return notes.stream()
                .map(note -> note.text().replace(TableRow.BETWEEN_NOTES, ", "))
                .collect(Collectors.joining(TableRow.BETWEEN_NOTES));
    }

    private static String codes(List<Notice> notes) {
        return notes.stream().map(note -> note.code().label()).collect(Collectors.joining(" "));
    }

    private void intervals(int term) {
        double level = full.bound().bootstrap().level();
        for (Interval each : draws(term).intervals()) {
            List<Notice> notes = each.notes();
            sink.add(id, name(term), each.method(), level, each.low(), each.high(), texts(notes), codes(notes));
        }
    }

    private void covariance(ReplicateStatistics statistics) {
        double[][] covariance = statistics.covariance();
        for (int j = 0; j < covariance.length; j++) {
            for (int k = 0; k < covariance.length; k++) {
                // One triangle serves both, so that the matrix is symmetric to the last bit.
                sink.add(id, name(j), name(k), covariance[Math.max(j, k)][Math.min(j, k)]);
            }
        }
    }

    private void test(TestResult test) {
        Double bootstrapped = result.summary()
                .map(summary -> summary.statistics().pValues().get(test.name()))
                .orElse(null);
        sink.add(id, test.name(), test.statistic(), test.degrees(), test.pValue(), bootstrapped);
    }

    private void surface(ProfileLikelihood profile) {
        Surface surface = profile.surface();
        boolean two = surface.parameters().size() == 2;
        profile.points().visit((point, index) -> {
            double[] at = surface.at(index);
            double ratio = 2 * (full.estimate().logLikelihood() - point.logLikelihood());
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
                    point.status(),
                    point.message());
        });
    }

    private void curve(Curve curve, String term) {
        for (int k = 0; k < curve.x().length; k++) {
            sink.add(id, curve.name(), term, curve.x()[k], curve.y()[k]);
        }
    }
}

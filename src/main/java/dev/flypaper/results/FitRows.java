package dev.flypaper.results;

import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.engine.OmittedTerm;
import dev.flypaper.engine.ProfileLikelihood;
import dev.flypaper.engine.SpecificationResult;
import dev.flypaper.engine.summary.BootstrapSummary;
import dev.flypaper.engine.summary.ReplicateStatistics;
import dev.flypaper.engine.summary.TermSummarizer;
import dev.flypaper.inference.WaldTest;
import dev.flypaper.inference.intervals.Interval;
import dev.flypaper.inference.intervals.TermSummary;
import dev.flypaper.job.Surface;
import dev.flypaper.job.TermLabels;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Curve;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.TermRole;
import dev.flypaper.model.TestResult;
import dev.flypaper.numeric.Concat;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows that one fitted specification gives each table. */
record FitRows(
        String id,
        SpecificationResult result,
        FullSampleFit<?> full,
        List<TermSummary> summaries,
        Map<String, Interval> simultaneous,
        TermLabels labels,
        RowSink sink) {
    FitRows(
            String id,
            SpecificationResult result,
            FullSampleFit<?> full,
            Map<String, Interval> simultaneous,
            RowSink sink) {
        this(
                id,
                result,
                full,
                result.summary().map(BootstrapSummary::terms).orElseGet(() -> TermSummarizer.withoutReplicates(full)),
                simultaneous,
                result.fitted().specification().labels(),
                sink);
    }

    void scan(ResultTable table) {
        IntStream terms = IntStream.range(0, full.bound().terms().size());
        switch (table) {
            case ESTIMATES -> {
                Map<Integer, List<OmittedTerm>> omitted = result.fitted().prepared().omitted().stream()
                        .collect(Collectors.groupingBy(OmittedTerm::before));
                for (int term = 0; term <= summaries.size(); term++) {
                    omitted.getOrDefault(term, List.of()).forEach(this::omitted);
                    if (term < summaries.size()) {
                        estimate(term);
                    }
                }
            }
            case INTERVALS -> terms.forEach(this::intervals);
            case COVARIANCE ->
                result.summary().map(BootstrapSummary::statistics).ifPresent(this::covariance);
            case TESTS -> {
                full.fit().diagnostics().tests().forEach(this::test);
                full.tests().forEach(this::restrictions);
            }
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
        return summaries.get(term);
    }

    private void omitted(OmittedTerm term) {
        sink.add(
                id,
                term.name(),
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                0,
                texts(List.of(term.note())),
                null,
                term.note().code(),
                role(term.name()),
                labels.of(term.name()));
    }

    private TermRole role(String term) {
        return result.fitted().specification().model().role(term);
    }

    private void estimate(int term) {
        double estimate = full.estimate().values()[term];
        double model = Double.isFinite(estimate) ? full.errors().model()[term] : Double.NaN;
        double robust = Double.isFinite(estimate) ? full.errors().robust()[term] : Double.NaN;
        TermSummary draws = draws(term);
        List<Notice> notes = new ArrayList<>(draws.notes());
        Notice ofModel = full.fit().diagnostics().notes().get(name(term));
        if (ofModel != null || Double.isNaN(full.restsOnOneUnit(term) ? model : model + robust)) {
            notes.add(0, ofModel != null ? ofModel : whyNoError(estimate));
        }
        if (full.restsOnOneUnit(term) && !notes.contains(TermSummarizer.WITHHELD)) {
            notes.add(TermSummarizer.WITHHELD);
        }
        Interval first = draws.intervals().get(0);
        sink.add(
                id,
                name(term),
                estimate,
                draws.error(),
                model,
                full.restsOnOneUnit(term) ? Double.NaN : robust,
                draws.bias(),
                first.low(),
                first.high(),
                full.bound().traits().sigmas().get(term) ? Double.NaN : first.pValue(),
                draws.monteCarloError(),
                draws.replicates(),
                texts(notes),
                Double.isFinite(estimate) ? full.errors().effectiveUnits()[term] : Double.NaN,
                codes(notes),
                role(name(term)),
                labels.of(name(term)));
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
        for (Interval each : Concat.join(
                draws(term).intervals(),
                Stream.ofNullable(simultaneous.get(name(term))).toList())) {
            List<Notice> notes = each.notes();
            sink.add(id, name(term), each.method(), level, each.low(), each.high(), texts(notes), codes(notes));
        }
    }

    private void covariance(ReplicateStatistics statistics) {
        double[][] covariance = statistics.covariance();
        for (int j = 0; j < covariance.length; j++) {
            for (int k = 0; k < covariance.length; k++) {
                boolean withheld = TermSummarizer.isWithheld(full, j) || TermSummarizer.isWithheld(full, k);
                sink.add(id, name(j), name(k), withheld ? Double.NaN : covariance[Math.max(j, k)][Math.min(j, k)]);
            }
        }
    }

    private void test(TestResult test) {
        Double bootstrapped = result.summary()
                .map(summary -> summary.statistics().pValues().get(test.name()))
                .orElse(null);
        sink.add(id, test.name(), test.statistic(), test.degrees(), test.pValue(), bootstrapped);
    }

    private void restrictions(WaldTest test) {
        double pValue = result.summary()
                .map(summary -> summary.statistics().variancePValues().get(test.name()))
                .orElse(test.pValue());
        test(new TestResult(test.name(), test.statistic(), test.values().length, pValue, false, false));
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

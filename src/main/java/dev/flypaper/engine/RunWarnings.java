package dev.flypaper.engine;

import dev.flypaper.engine.summary.BootstrapSummary;
import dev.flypaper.engine.summary.ReplicateStatistics;
import dev.flypaper.inference.resampling.SampleCounts;
import dev.flypaper.inference.resampling.SamplingDesign;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.job.Surface;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.TestResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The notices that follow from a finished run, whatever the model. */
final class RunWarnings {
    private static final double TOLERATED_FAILURES = 0.02;
    private static final int REASONS_SHOWN = 3;

    private RunWarnings() {}

    static List<Notice> of(FullSampleFit<?> full, boolean hasSurfaces, Optional<BootstrapSummary> summary) {
        List<Notice> notices = new ArrayList<>();
        summary.ifPresent(found -> ofEndings(full.bound().bootstrap(), found.statistics(), notices));
        notices.addAll(new TermWarnings(full).all(summary.map(BootstrapSummary::terms)));
        ofTests(full, hasSurfaces, notices);
        ofReweightedTests(full, notices);
        return notices;
    }

    /** A warning if the fitted specifications do not all use the same rows. */
    static List<Notice> ofSamples(List<SpecificationResult> results) {
        List<SampleCounts> samples = results.stream()
                .flatMap(result -> result.fitted().fit().stream())
                .map(full -> full.bound().counts())
                .toList();
        if (samples.stream().map(SampleCounts::signature).distinct().count() < 2) {
            return List.of();
        }
        LongSummaryStatistics sizes =
                samples.stream().mapToLong(SampleCounts::individuals).summaryStatistics();
        return List.of(NoticeCode.DIFFERENT_SAMPLES.of(String.format(
                Locale.ROOT,
                "The specifications use different samples (n from %,d to %,d), so their estimates differ partly for that reason."
                        + " Only likelihoods of the same rows can be compared by AIC.",
                sizes.getMin(),
                sizes.getMax())));
    }

    static List<Notice> ofSurfaces(ProfiledSpecification profiled) {
        List<Notice> notices = new ArrayList<>();
        for (Surface surface : Profiler.surfaces(profiled.fitted())) {
            if (!ProfileLikelihood.hasEnds(surface)) {
                notices.add(NoticeCode.SURFACE_OMITTED.of("The surface '" + surface.name() + "' is left out:"
                        + " a parameter has no standard error to set its range by. Give from and to."));
            }
        }
        for (double gain :
                profiled.fitted().search().map(MultiStartResult::gains).orElse(List.of())) {
            notices.add(NoticeCode.MAXIMUM_ADOPTED.of("A surface led to a better peak than the starts had reached, "
                    + MessageText.rounded(gain) + " higher in log-likelihood. It was adopted before bootstrapping."));
        }
        if (ProfileLikelihood.betterPoint(profiled.profiles()).isPresent()) {
            notices.add(
                    NoticeCode.HIGHER_POINT.of(
                            "A surface has a point above the reported maximum, from which no"
                                    + " higher peak could be reached. The likelihood may have no maximum: see \"Profile likelihood\" in the report."));
        }
        return notices;
    }

    /** At most this many reasons, commonest first, each with its count. */
    static String commonest(Map<String, ? extends Number> counts, int most) {
        String shown = counts.entrySet().stream()
                .sorted(Comparator.comparingLong(each -> -each.getValue().longValue()))
                .limit(most)
                .map(each -> each.getKey() + " (" + MessageText.whole(each.getValue()) + ")")
                .collect(Collectors.joining("; "));
        return counts.size() > most ? shown + "; and others, in replicates.parquet" : shown;
    }

    private static void ofEndings(BootstrapOptions bootstrap, ReplicateStatistics ends, List<Notice> notices) {
        String outOf = " of " + MessageText.count(bootstrap.replicates(), "replicate");
        String reasons = commonest(ends.failures(), REASONS_SHOWN);
        // Every replicate is a part of such a variance.
        double tolerated = bootstrap.scheme().has(ResamplingScheme.Property.VARIANCE_ONLY) ? 0 : TOLERATED_FAILURES;
        if (ends.failed() > tolerated * bootstrap.replicates()) {
            double percent = 100.0 * ends.failed() / bootstrap.replicates();
            String share = String.format(Locale.ROOT, "%,d%s failed (%.1f%%): ", ends.failed(), outOf, percent);
            notices.add(NoticeCode.MANY_FAILED_REPLICATES.of(
                    share + reasons + ". Errors and intervals rest on the others, and may be too narrow. Merge"
                            + " rare levels, remove rare regressors, or fix a weakly identified parameter."));
        } else if (ends.failed() > 0) {
            notices.add(NoticeCode.FAILED_REPLICATES.of(
                    ends.failed() + outOf + " failed and are left out: " + reasons + "."));
        }
        if (ends.boundary() > 0) {
            notices.add(NoticeCode.BOUNDARY_REPLICATES.of(ends.boundary() + outOf
                    + " ended on a boundary and are kept: " + commonest(ends.boundaries(), REASONS_SHOWN) + "."));
        }
    }

    private static void ofTests(FullSampleFit<?> full, boolean hasSurfaces, List<Notice> notices) {
        SamplingDesign sampling = full.bound().sampling();
        List<String> names = full.fit().diagnostics().tests().stream()
                .filter(TestResult::assumesIndependence)
                .map(TestResult::name)
                .collect(Collectors.toCollection(ArrayList::new));
        if (hasSurfaces) {
            names.add("the surfaces' likelihood ratios");
        }
        if (!names.isEmpty() && (sampling.cluster() != null || sampling.weights() != null)) {
            notices.add(NoticeCode.CLASSICAL_TESTS.of("The classical p-values (" + MessageText.list(names)
                    + ") assume independent, unweighted rows, but this job has "
                    + (sampling.cluster() != null ? "clusters" : "sampling weights")
                    + ". Prefer a robust test, or a bootstrap p-value or interval."));
        }
    }

    /** Only flipped residuals hold the size of a model's own bootstrap test under clusters. docs/validation.md gives the rates. */
    private static void ofReweightedTests(FullSampleFit<?> full, List<Notice> notices) {
        BootstrapOptions bootstrap = full.bound().bootstrap();
        ResamplingScheme scheme = bootstrap.scheme();
        boolean reweights = bootstrap.resamples() && scheme.repeatsChoices() && !full.flipsForTests();
        if (reweights && full.bound().sampling().cluster() != null) {
            String fault =
                    scheme.has(ResamplingScheme.Property.KEEPS_EVERY_ROW) ? "far too seldom" : "up to twice too often";
            full.bootstrappedTests()
                    .forEach(test -> notices.add(NoticeCode.INEXACT_TEST.of("The bootstrap p-value of the test '"
                            + test.name() + "' comes from reweighted clusters, so it can reject a true null " + fault
                            + ". Use bootstrap.scheme = wild for that test.")));
        }
    }
}

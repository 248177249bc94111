package dev.flypaper.engine;

import dev.flypaper.inference.resampling.SampleCounts;
import dev.flypaper.inference.resampling.SamplingDesign;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.TestResult;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The warnings that follow from a finished run, whatever the model. */
public final class RunWarnings {
    private static final double TOLERATED_FAILURES = 0.02;
    private static final int REASONS_SHOWN = 3;
    private static final int TERMS_SHOWN = 6;

    private RunWarnings() {}

    static void add(List<SpecificationState> studies) {
        for (SpecificationState study : studies) {
            study.summary().ifPresent(summary -> ofReplicates(study, summary));
            study.summary().ifPresent(summary -> ofWildDraws(study, summary));
            study.solution().ifPresent(solution -> ofTests(study, solution));
        }
    }

    /** A warning if the fitted specifications do not all use the same rows. */
    public static Optional<String> ofSamples(List<SpecificationState> studies) {
        List<SampleCounts> samples = studies.stream()
                .flatMap(study -> study.solution().stream())
                .map(solution -> solution.binding().census())
                .toList();
        if (samples.stream().map(SampleCounts::signature).distinct().count() < 2) {
            return Optional.empty();
        }
        LongSummaryStatistics sizes =
                samples.stream().mapToLong(SampleCounts::individuals).summaryStatistics();
        return Optional.of(String.format(
                Locale.ROOT,
                "The specifications use different samples (n from %,d to %,d), so their estimates differ partly for that reason."
                        + " Only likelihoods of the same rows can be compared by AIC.",
                sizes.getMin(),
                sizes.getMax()));
    }

    /** Whether failures are common enough for a warning. */
    public static boolean tooManyFailed(ReplicateStatistics tally) {
        return tally.failed() > TOLERATED_FAILURES * (tally.ok() + tally.boundary() + tally.failed());
    }

    /** The commonest reasons, each with its count. */
    public static String reasons(Map<String, Integer> counts) {
        String shown = counts.entrySet().stream()
                .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
                .limit(REASONS_SHOWN)
                .map(reason -> String.format(Locale.ROOT, "%s (%,d)", reason.getKey(), reason.getValue()))
                .collect(Collectors.joining("; "));
        return counts.size() > REASONS_SHOWN ? shown + "; and others, in the replicates table" : shown;
    }

    private static void ofReplicates(SpecificationState study, BootstrapSummary summary) {
        ReplicateStatistics tally = summary.tally();
        BootstrapOptions bootstrap = study.specification().bootstrap();
        if (tooManyFailed(tally)) {
            String remedy = bootstrap.scheme() == ResamplingScheme.BAYESIAN
                    ? "Merge"
                    : "Use bootstrap.scheme = bayesian, which keeps every row in every resample, or merge";
            study.warn(String.format(
                    Locale.ROOT,
                    "%,d of %,d replicates failed (%.1f%%): %s. Errors and intervals rest on the others, and may be too narrow. %s rare"
                            + " levels, remove rare regressors, or fix a weakly identified parameter.",
                    tally.failed(),
                    bootstrap.replicates(),
                    100.0 * tally.failed() / bootstrap.replicates(),
                    reasons(tally.failures()),
                    remedy));
        }
        List<String> terms = study.binding().orElseThrow().terms();
        List<String> heavy = IntStream.range(0, terms.size())
                .filter(k -> summary.terms().get(k).isHeavyTailed())
                .mapToObj(terms::get)
                .toList();
        if (!heavy.isEmpty()) {
            study.warn("The draws of " + MessageText.list(heavy, TERMS_SHOWN)
                    + " have heavy tails. Trust the interval, not the standard error.");
        }
    }

    /** Flipping a residual leaves its square alone, so the wild scheme barely moves a variance or a correlation. */
    private static void ofWildDraws(SpecificationState study, BootstrapSummary summary) {
        FullSampleFit<?> solution = study.solution().orElseThrow();
        List<String> still = IntStream.range(0, summary.terms().size())
                .filter(k ->
                        summary.terms().get(k).error() < 0.5 * solution.errors().robust()[k])
                .mapToObj(solution.binding().terms()::get)
                .toList();
        if (study.specification().bootstrap().scheme() == ResamplingScheme.WILD && !still.isEmpty()) {
            study.warn("The wild scheme keeps the size of every residual, and gives "
                    + MessageText.list(still, TERMS_SHOWN) + " under half the robust error. Use pairs for these.");
        }
    }

    private static void ofTests(SpecificationState study, FullSampleFit<?> solution) {
        SamplingDesign sampling = study.specification().sampling();
        List<String> names = solution.fit().diagnostics().tests().stream()
                .filter(TestResult::assumesIndependence)
                .map(TestResult::name)
                .toList();
        if (!study.profiles().isEmpty()) {
            names = Stream.concat(names.stream(), Stream.of("the surfaces' likelihood ratios"))
                    .toList();
        }
        if (!names.isEmpty() && (sampling.cluster() != null || sampling.weights() != null)) {
            study.warn("The classical p-values (" + MessageText.list(names)
                    + ") assume independent, unweighted rows, but this job has "
                    + (sampling.cluster() != null ? "clusters" : "sampling weights")
                    + ". Prefer a bootstrap p-value or interval.");
        }
    }
}

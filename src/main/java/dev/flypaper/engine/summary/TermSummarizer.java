package dev.flypaper.engine.summary;

import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.inference.AnalyticErrors;
import dev.flypaper.inference.intervals.Draws;
import dev.flypaper.inference.intervals.Interval;
import dev.flypaper.inference.intervals.IntervalCalculator;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.inference.intervals.TermSummary;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.ResamplingScheme;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the summary of one specification's terms needs beside their draws.
 *
 * @param withheld the terms that rest on too few units for this scheme
 * @param inversions by term, its interval from inverting a test
 * @param drawn how many of the first terms keep their histograms
 */
public record TermSummarizer(
        double[] estimates,
        AnalyticErrors errors,
        BootstrapOptions bootstrap,
        @Nullable ReplicateVariance variance,
        BitSet withheld,
        Map<Integer, Interval> inversions,
        int drawn)
        implements Serializable {
    public static final Notice WITHHELD =
            NoticeCode.ONE_UNIT.of("it rests on one or two units, so resampling cannot give its error");

    static TermSummarizer of(FullSampleFit<?> full, int drawn) {
        BitSet withheld = new BitSet();
        IntStream.range(0, full.bound().terms().size())
                .filter(term -> isWithheld(full, term))
                .forEach(withheld::set);
        return new TermSummarizer(
                full.estimate().values(),
                full.errors(),
                full.bound().bootstrap(),
                ReplicateVariance.of(full.bound()),
                withheld,
                full.inversions(),
                drawn);
    }

    /** Outcomes that are drawn from the model itself need no other units to vary. */
    public static boolean isWithheld(FullSampleFit<?> full, int term) {
        return full.restsOnOneUnit(term)
                && !full.bound().bootstrap().scheme().has(ResamplingScheme.Property.IGNORES_CLUSTERS);
    }

    /** For a job that fits the sample only. */
    public static List<TermSummary> withoutReplicates(FullSampleFit<?> full) {
        TermSummarizer summarizer = of(full, 0);
        Notice none = NoticeCode.NO_REPLICATES.of("no bootstrap replicates");
        return IntStream.range(0, summarizer.estimates.length)
                .mapToObj(term ->
                        TermSummary.without(0, summarizer.intervals(term, method -> Interval.undefined(method, none))))
                .toList();
    }

    TermSummary summarize(int term, int usable, Draws draws, Draws pivots) {
        double estimate = estimates[term];
        if (withheld.get(term)) {
            return TermSummary.without(draws.total(), intervals(term, method -> Interval.undefined(method, WITHHELD)));
        }
        if (variance != null) {
            // A replicate that cannot give the term would have been the largest part of its variance.
            double error = draws.count() < usable ? Double.NaN : ReplicateVariance.error(draws, estimate);
            Interval student = draws.count() < usable
                    ? Interval.undefined(
                            IntervalType.T, NoticeCode.NO_INTERVAL.of("the variance needs every replicate"))
                    : Interval.student(
                            estimate, error, variance.degrees(errors.effectiveUnits()[term]), bootstrap.level());
            return TermSummary.ofError(
                    error,
                    draws,
                    usable,
                    intervals(term, method -> method == IntervalType.T ? student : student.inPlaceOf(method)));
        }
        IntervalCalculator calculator =
                new IntervalCalculator(estimate, errors.robust()[term], errors.acceleration()[term], draws, pivots);
        return TermSummary.of(
                estimate,
                draws,
                usable,
                intervals(term, method -> switch (method) {
                    case INVERTED ->
                        calculator
                                .of(IntervalType.STUDENTIZED, bootstrap.level())
                                .inPlaceOf(method);
                    case ANDERSON_RUBIN ->
                        calculator
                                .of(IntervalType.PERCENTILE, bootstrap.level())
                                .inPlaceOf(method);
                    default -> calculator.of(method, bootstrap.level());
                }),
                term < drawn);
    }

    /** The term's own inversion where it has one, and otherwise what the function gives. */
    private List<Interval> intervals(int term, Function<IntervalType, Interval> otherwise) {
        Interval inverted = withheld.get(term) ? null : inversions.get(term);
        return bootstrap.intervals().stream()
                .map(method -> inverted != null && inverted.method() == method ? inverted : otherwise.apply(method))
                .toList();
    }
}

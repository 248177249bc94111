package dev.flypaper.inference.intervals;

import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Curve;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What the replicates say about one term. NaN stands for what does not exist.
 *
 * @param replicates how many gave it a value
 * @param curves its {@code histogram}, and its {@code std_error} as replicates accumulate
 */
public record TermSummary(
        double error,
        double bias,
        double pValue,
        double monteCarloError,
        int replicates,
        List<Interval> intervals,
        List<Notice> notes,
        List<Curve> curves)
        implements Serializable {

    private static final int BINS = 40;
    private static final int CHECKPOINTS = 30;

    /** Summarizes a term, which some of the {@code usable} replicates may have left undefined. */
    public static TermSummary of(
            IntervalCalculator intervals, int usable, List<IntervalType> methods, double level, boolean drawn) {
        Draws draws = intervals.draws();
        List<Interval> all =
                methods.stream().map(method -> intervals.of(method, level)).toList();
        boolean defined = draws.varies() && Double.isFinite(intervals.estimate());
        List<Notice> notes = new ArrayList<>();
        if (draws.count() < usable) {
            notes.add(NoticeCode.UNDEFINED_DRAWS.of(
                    "undefined in " + MessageText.count(usable - draws.count(), "replicate")));
        }
        if (defined && draws.heavyTailed()) {
            notes.add(NoticeCode.HEAVY_TAILS.of("heavy tails: trust the interval, not the standard error"));
        }
        notes.addAll(all.get(0).notes());
        if (!defined) {
            return undefined(draws.count(), all, notes);
        }
        return new TermSummary(
                draws.deviation(),
                draws.mean() - intervals.estimate(),
                draws.pValue(),
                draws.monteCarloError(),
                draws.count(),
                all,
                notes,
                drawn ? List.of(histogram(draws), settling(draws)) : List.of());
    }

    /** For a job that fits the sample only. */
    public static TermSummary none(List<IntervalType> methods) {
        List<Notice> notes = List.of(NoticeCode.NO_REPLICATES.of("no bootstrap replicates"));
        Function<IntervalType, Interval> missing = method -> new Interval(method, Double.NaN, Double.NaN, notes);
        return undefined(0, methods.stream().map(missing).toList(), notes);
    }

    private static TermSummary undefined(int replicates, List<Interval> intervals, List<Notice> notes) {
        return new TermSummary(Double.NaN, Double.NaN, Double.NaN, Double.NaN, replicates, intervals, notes, List.of());
    }

    public boolean isHeavyTailed() {
        return notes.stream().anyMatch(note -> note.code() == NoticeCode.HEAVY_TAILS);
    }

    /** The density in equal bins over the central 99% of the draws, so that outliers do not flatten it. */
    private static Curve histogram(Draws draws) {
        boolean trimmed = draws.quantile(0.995) > draws.quantile(0.005);
        double from = draws.quantile(trimmed ? 0.005 : 0);
        int bins = (int) Math.min(BINS, Math.ceil(Math.sqrt(draws.count())));
        double width = (draws.quantile(trimmed ? 0.995 : 1) - from) * (1 + 1e-9) / bins;
        double[] centres = new double[bins];
        double[] densities = new double[bins];
        for (int bin = 0; bin < bins; bin++) {
            centres[bin] = from + (bin + 0.5) * width;
            densities[bin] =
                    (draws.below(from + (bin + 1) * width) - draws.below(from + bin * width)) / (width * draws.count());
        }
        return new Curve("histogram", centres, densities);
    }

    /** The running deviation, at counts spaced evenly in their logarithm. */
    private static Curve settling(Draws draws) {
        double first = Math.min(10, draws.count());
        double[] counts = IntStream.rangeClosed(0, CHECKPOINTS)
                .mapToDouble(k -> Math.rint(first * Math.pow(draws.count() / first, (double) k / CHECKPOINTS)))
                .distinct()
                .toArray();
        return new Curve("std_error", counts, draws.deviationsAfter(counts));
    }
}

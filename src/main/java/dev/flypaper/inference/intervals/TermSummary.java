package dev.flypaper.inference.intervals;

import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Curve;
import dev.flypaper.numeric.Concat;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the replicates say about one term. NaN stands for what does not exist.
 *
 * @param replicates how many gave it a value
 * @param lacking how many of those that did not fail left it undefined or infinite
 * @param curves its {@code histogram}, and its {@code std_error} as replicates accumulate
 */
public record TermSummary(
        double error,
        double bias,
        double monteCarloError,
        int replicates,
        int lacking,
        List<Interval> intervals,
        List<Notice> notes,
        List<Curve> curves)
        implements Serializable {

    private static final int BINS = 40;
    private static final int CHECKPOINTS = 30;

    /** Summarizes a term's bootstrap draws, which some of the {@code usable} replicates may have left undefined. */
    public static TermSummary of(double estimate, Draws draws, int usable, List<Interval> intervals, boolean drawn) {
        boolean defined = draws.varies() && Double.isFinite(estimate);
        List<Notice> notes = notes(draws, usable);
        if (defined && draws.heavyTailed()) {
            notes.add(NoticeCode.HEAVY_TAILS.of("heavy tails: trust the interval, not the standard error"));
        }
        notes.addAll(intervals.get(0).notes());
        double exists = defined ? 1 : Double.NaN;
        return new TermSummary(
                exists * draws.deviation(),
                exists * (draws.mean() - estimate),
                exists * draws.monteCarloError(),
                draws.total(),
                usable - draws.count(),
                intervals,
                notes,
                drawn && defined ? List.of(histogram(draws), settling(draws)) : List.of());
    }

    /** Of replicates that give a standard error and no distribution. */
    public static TermSummary ofError(double error, Draws draws, int usable, List<Interval> intervals) {
        return new TermSummary(
                error,
                Double.NaN,
                Double.NaN,
                draws.total(),
                usable - draws.count(),
                intervals,
                Concat.join(notes(draws, usable), intervals.get(0).notes()),
                List.of());
    }

    /** Of a term that resampling can say nothing about. Only its intervals' notes say why. */
    public static TermSummary without(int replicates, List<Interval> intervals) {
        return new TermSummary(
                Double.NaN,
                Double.NaN,
                Double.NaN,
                replicates,
                0,
                intervals,
                intervals.get(0).notes(),
                List.of());
    }

    private static List<Notice> notes(Draws draws, int usable) {
        List<Notice> notes = new ArrayList<>();
        if (draws.total() < usable) {
            notes.add(NoticeCode.UNDEFINED_DRAWS.of(
                    "undefined in " + MessageText.count(usable - draws.total(), "replicate")));
        }
        if (draws.count() < draws.total()) {
            notes.add(NoticeCode.INFINITE_DRAWS.of(
                    "infinite in " + MessageText.count(draws.total() - draws.count(), "replicate")
                            + ", which the standard error leaves out"));
        }
        return notes;
    }

    public boolean isHeavyTailed() {
        return notes.stream().anyMatch(note -> note.code() == NoticeCode.HEAVY_TAILS);
    }

    /** The density in equal bins over the central 99% of the draws, so that outliers do not flatten it. */
    private static Curve histogram(Draws draws) {
        boolean trimmed = draws.finiteQuantile(0.995) > draws.finiteQuantile(0.005);
        double from = draws.finiteQuantile(trimmed ? 0.005 : 0);
        int bins = (int) Math.min(BINS, Math.ceil(Math.sqrt(draws.count())));
        double width = (draws.finiteQuantile(trimmed ? 0.995 : 1) - from) * (1 + 1e-9) / bins;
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

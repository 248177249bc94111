package dev.flypaper.inference.intervals;

import dev.flypaper.numeric.Normal;
import java.util.Arrays;
import java.util.List;

/**
 * The draws of one term, with the statistics that R's boot package would give. They need not fit in memory. Infinite
 * draws count in the quantiles and p-values, and in nothing else.
 */
public final class Draws {
    private final List<? extends Part> parts;
    private final int count;
    private final int negativeInfinite;
    private final int total;
    private final double mean;
    private final double deviation;
    private final double kurtosis;

    /** The finite draws of some consecutive replicates. */
    public interface Part {
        int size();

        /** In the order of their replicates. */
        double[] inOrder();

        double[] sorted();

        /** How many are less than a value. */
        int below(double value);

        /** How many other draws were −∞, and how many +∞. */
        int[] infinite();
    }

    private record Held(double[] inOrder, double[] sorted, int[] infinite) implements Part {
        @Override
        public int size() {
            return sorted.length;
        }

        @Override
        public int below(double value) {
            return countBelow(sorted, value);
        }
    }

    /** Leaves out what is NaN. */
    public Draws(double[] values) {
        this(List.of(part(values)));
    }

    public Draws(List<? extends Part> parts) {
        this.parts = parts;
        count = parts.stream().mapToInt(Part::size).sum();
        negativeInfinite = parts.stream().mapToInt(part -> part.infinite()[0]).sum();
        total = count
                + negativeInfinite
                + parts.stream().mapToInt(part -> part.infinite()[1]).sum();
        // Measured from the middle draw, so that equal draws have exactly no spread.
        double middle = count == 0 ? Double.NaN : orderStatistic(count / 2);
        double shift = 0;
        for (Part part : parts) {
            for (double value : part.sorted()) {
                shift += value - middle;
            }
        }
        mean = middle + shift / count;
        double squares = 0;
        double fourths = 0;
        for (Part part : parts) {
            for (double value : part.sorted()) {
                double square = (value - mean) * (value - mean);
                squares += square;
                fourths += square * square;
            }
        }
        deviation = count < 2 ? Double.NaN : Math.sqrt(squares / (count - 1));
        kurtosis = count * fourths / (squares * squares);
    }

    /** The finite ones among some values, held in memory. */
    public static Part part(double[] values) {
        double[] finite = new double[values.length];
        int count = 0;
        int[] infinite = new int[2];
        for (double value : values) {
            if (Double.isFinite(value)) {
                finite[count++] = value;
            } else if (Double.isInfinite(value)) {
                infinite[value < 0 ? 0 : 1]++;
            }
        }
        double[] sorted = Arrays.copyOf(finite, count);
        Arrays.sort(sorted);
        return new Held(Arrays.copyOf(finite, count), sorted, infinite);
    }

    /** How many of some sorted values are less than another. */
    public static int countBelow(double[] sorted, double value) {
        int low = 0;
        int high = sorted.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The finite ones. */
    public int count() {
        return count;
    }

    /** With the infinite ones. */
    public int total() {
        return total;
    }

    public double mean() {
        return mean;
    }

    public double deviation() {
        return deviation;
    }

    /** Whether there are two draws that differ by more than rounding. */
    public boolean varies() {
        return deviation > 1e-14 * Math.abs(mean);
    }

    /** The standard error of {@link #deviation}: s·√((kurtosis − 1)/4B). */
    public double monteCarloError() {
        return count < 4 ? Double.NaN : deviation * Math.sqrt(Math.max(0, kurtosis - 1) / (4.0 * count));
    }

    /** Whether a few draws dominate the variance, so that it overstates the spread of the rest or never settles. */
    public boolean heavyTailed() {
        double fromQuartiles = (finiteQuantile(0.75) - finiteQuantile(0.25)) / 1.349;
        return kurtosis > 30 || (kurtosis > 6 && deviation > 1.5 * fromQuartiles);
    }

    /** Twice the smaller share of draws on one side of a value, counting the estimate among them. */
    public double pValue(double value) {
        int atMost = negativeInfinite + below(Math.nextUp(value));
        int atLeast = total - negativeInfinite - below(value);
        return Math.min(1, 2.0 * (1 + Math.min(atMost, atLeast)) / (total + 1));
    }

    /** The share of all the draws that are less than a value. */
    public double shareBelow(double value) {
        return (double) (negativeInfinite + below(value)) / total;
    }

    /** The p at which {@link #quantile} is this value, or that of the extreme draw if the value is beyond it. */
    public double probability(double value) {
        int rank = negativeInfinite + below(value);
        if (rank < 1 || rank >= total) {
            return (rank < 1 ? 1.0 : total) / (total + 1);
        }
        double from = Normal.quantile(rank / (total + 1.0));
        double lower = ranked(rank - 1, negativeInfinite);
        double share = (value - lower) / (ranked(rank, negativeInfinite) - lower);
        return Normal.cdf(
                from + (Double.isNaN(share) ? 1 : share) * (Normal.quantile((rank + 1) / (total + 1.0)) - from));
    }

    /** How many finite draws are less than a value. */
    public int below(double value) {
        int below = 0;
        for (Part part : parts) {
            below += part.below(value);
        }
        return below;
    }

    /** The draw of rank (B + 1)p, interpolated on the normal scale, or the extreme draw where that rank is beyond it. */
    public double quantile(double p) {
        return quantile(p, total, negativeInfinite);
    }

    /** Among the finite draws. */
    double finiteQuantile(double p) {
        return quantile(p, count, 0);
    }

    private double quantile(double p, int size, int skipped) {
        int rank = (int) ((size + 1) * p);
        if (rank < 1 || rank >= size) {
            return ranked(rank < 1 ? 0 : size - 1, skipped);
        }
        double from = Normal.quantile(rank / (size + 1.0));
        double share = (Normal.quantile(p) - from) / (Normal.quantile((rank + 1) / (size + 1.0)) - from);
        double lower = ranked(rank - 1, skipped);
        double upper = ranked(rank, skipped);
        if (Double.isInfinite(lower) || Double.isInfinite(upper)) {
            // A rank that is whole but for rounding needs only its own draw.
            return share < 1e-9 || (Double.isInfinite(lower) && share < 1 - 1e-9) ? lower : upper;
        }
        return lower + share * (upper - lower);
    }

    /** The draw at a place in the sorted order, in which so many are −∞. */
    private double ranked(int place, int skipped) {
        return place < skipped
                ? Double.NEGATIVE_INFINITY
                : place - skipped >= count ? Double.POSITIVE_INFINITY : orderStatistic(place - skipped);
    }

    /** Welford's running deviation after each of these counts of draws, which rise. */
    double[] deviationsAfter(double[] counts) {
        double[] deviations = new double[counts.length];
        double average = 0;
        double squares = 0;
        int seen = 0;
        int next = 0;
        for (Part part : parts) {
            for (double value : part.inOrder()) {
                double gap = value - average;
                average += gap / ++seen;
                squares += gap * (value - average);
                if (next < counts.length && seen == counts[next]) {
                    deviations[next++] = Math.sqrt(squares / (seen - 1));
                }
            }
        }
        return deviations;
    }

    /** The draw at a place in the sorted order, from 0: the greatest double with no more draws than that below it. */
    private double orderStatistic(int place) {
        double sign = below(0) <= place ? 1 : -1;
        // The bits of a positive double rise with it, so bisecting them ends on a draw exactly.
        long inner = 0;
        long outer = Double.doubleToLongBits(Double.POSITIVE_INFINITY);
        while (outer - inner > 1) {
            long middle = (inner + outer) >>> 1;
            if ((below(sign * Double.longBitsToDouble(middle)) <= place) == (sign > 0)) {
                inner = middle;
            } else {
                outer = middle;
            }
        }
        return sign * Double.longBitsToDouble(sign > 0 ? inner : outer);
    }
}

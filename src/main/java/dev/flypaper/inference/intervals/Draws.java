package dev.flypaper.inference.intervals;

import dev.flypaper.numeric.Normal;
import java.util.Arrays;

/** The finite draws of one term, with the statistics that R's boot package would give. */
public final class Draws {
    private final double[] sorted;
    private final double mean;
    private final double deviation;
    private final double kurtosis;

    /** Leaves out what is not finite. */
    public Draws(double[] values) {
        sorted = Arrays.stream(values).filter(Double::isFinite).toArray();
        Arrays.sort(sorted);
        int count = sorted.length;
        // Measured from the middle draw, so that equal draws have exactly no spread.
        double middle = count == 0 ? Double.NaN : sorted[count / 2];
        double shift = 0;
        for (double value : sorted) {
            shift += value - middle;
        }
        mean = middle + shift / count;
        double squares = 0;
        double fourths = 0;
        for (double value : sorted) {
            double square = (value - mean) * (value - mean);
            squares += square;
            fourths += square * square;
        }
        deviation = count < 2 ? Double.NaN : Math.sqrt(squares / (count - 1));
        kurtosis = count * fourths / (squares * squares);
    }

    public int count() {
        return sorted.length;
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
        return count() < 4 ? Double.NaN : deviation * Math.sqrt(Math.max(0, kurtosis - 1) / (4.0 * count()));
    }

    /** Whether a few draws dominate the variance, so that it overstates the spread of the rest or never settles. */
    public boolean heavyTailed() {
        double fromQuartiles = (quantile(0.75) - quantile(0.25)) / 1.349;
        return kurtosis > 30 || (kurtosis > 6 && deviation > 1.5 * fromQuartiles);
    }

    /** Twice the smaller share of draws on one side of zero, counting the estimate among them. */
    public double pValue() {
        int atMost = below(Double.MIN_VALUE);
        int atLeast = count() - below(0);
        return Math.min(1, 2.0 * (1 + Math.min(atMost, atLeast)) / (count() + 1));
    }

    /** How many draws are less than a value. */
    public int below(double value) {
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

    /** The draw of rank (B + 1)p, interpolated on the normal scale, or the extreme draw where that rank is beyond it. */
    public double quantile(double p) {
        int count = sorted.length;
        int rank = (int) ((count + 1) * p);
        if (rank < 1 || rank >= count) {
            return sorted[rank < 1 ? 0 : count - 1];
        }
        double from = Normal.quantile(rank / (count + 1.0));
        double to = Normal.quantile((rank + 1) / (count + 1.0));
        return sorted[rank - 1] + (Normal.quantile(p) - from) / (to - from) * (sorted[rank] - sorted[rank - 1]);
    }
}

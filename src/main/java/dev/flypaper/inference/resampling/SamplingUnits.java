package dev.flypaper.inference.resampling;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * What resampling knows about a block's rows. A null array means that the job has no such key.
 *
 * @param sampling weights scaled to a mean of 1
 */
public record SamplingUnits(
        long[] rowNumbers,
        double @Nullable [] sampling,
        double @Nullable [] counts,
        long @Nullable [] clusters,
        int @Nullable [] strata)
        implements Serializable {

    public int size() {
        return rowNumbers.length;
    }

    /** The individuals in a row. */
    public double count(int row) {
        return counts == null ? 1 : counts[row];
    }

    int stratum(int row) {
        return strata == null ? 0 : strata[row];
    }

    /** The key of a row's unit. It names the cluster or the row of the file, so that no other row affects it. */
    long identity(int row) {
        return clusters == null ? rowNumbers[row] : clusters[row];
    }

    /** The weights of the sample itself. */
    public Weights base() {
        return weights(clusters == null && counts != null ? counts : Matrices.filled(size(), 1));
    }

    /** The weights when each row's unit stands this often. See {@link Weights#repeats}. */
    Weights weights(double[] repeats) {
        double[] values = clusters != null && counts != null ? MathArrays.ebeMultiply(repeats, counts) : repeats;
        return new Weights(sampling == null ? values : MathArrays.ebeMultiply(values, sampling), repeats, clusters);
    }
}

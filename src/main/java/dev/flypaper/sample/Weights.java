package dev.flypaper.sample;

import dev.flypaper.numeric.RowWeights;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The weights of a block's rows, in the frame's order. A unit is a cluster, or else an individual.
 *
 * @param ofRows sampling weight × count × resample weight; a model fits as if each row appeared this many times
 * @param ofUnits how often the row's unit stands in the sample: a cluster's draws, or the individuals in a row
 * @param clusters each row's cluster, or null when rows are independent
 * @param strata each row's stratum, or null when there is one
 * @param design null unless there are strata or emptied units
 * @param sampled whether the values hold sampling weights, which do not stand for more observations
 */
public record Weights(
        RowWeights ofRows,
        RowWeights ofUnits,
        long @Nullable [] clusters,
        int @Nullable [] strata,
        @Nullable Strata design,
        boolean sampled)
        implements Serializable {
    public Weights(double[] values, double[] repeats, long @Nullable [] clusters) {
        this(RowWeights.of(values), RowWeights.of(repeats), clusters, null, null, false);
    }

    /** {@link #ofRows}, as plain numbers. */
    public double[] values() {
        return ofRows.values();
    }

    /** {@link #ofUnits}, as plain numbers. */
    public double[] repeats() {
        return ofUnits.values();
    }

    /** Independent rows, each standing this many times. */
    public static Weights counts(double[] counts) {
        return counts(RowWeights.of(counts));
    }

    static Weights counts(RowWeights counts) {
        return new Weights(counts, counts, null, null, null, false);
    }

    int stratum(int row) {
        return strata == null ? 0 : strata[row];
    }
}

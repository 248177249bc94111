package dev.flypaper.sample;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The weights of a block's rows, in the frame's order. A unit is a cluster, or else an individual.
 *
 * @param values sampling weight × count × resample weight; a model fits as if each row appeared this many times
 * @param repeats how often the row's unit stands in the sample: a cluster's draws, or the individuals in a row
 * @param clusters each row's cluster, or null when rows are independent
 */
public record Weights(double[] values, double[] repeats, long @Nullable [] clusters) implements Serializable {
    /** Independent rows, each standing this many times. */
    public static Weights counts(double[] counts) {
        return new Weights(counts, counts, null);
    }
}

package dev.flypaper.inference.resampling;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RowWeights;
import dev.flypaper.sample.Strata;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * What resampling knows about a block's rows. A null array means that the job has no such key.
 *
 * @param sampling weights scaled to a mean of 1
 * @param design null unless there are strata or emptied units
 * @param ranks from {@link UnitRanks}, if the scheme needs them
 * @param supplied the data's replicate weights, as [replicate][row], and in {@code scale} what they are multiplied by
 */
public record SamplingUnits(
        long[] rowNumbers,
        double @Nullable [] sampling,
        double @Nullable [] counts,
        long @Nullable [] clusters,
        int @Nullable [] strata,
        @Nullable Strata design,
        long @Nullable [] ranks,
        double[][] supplied,
        double scale)
        implements Serializable {
    public SamplingUnits(
            long[] rowNumbers,
            double @Nullable [] sampling,
            double @Nullable [] counts,
            long @Nullable [] clusters,
            int @Nullable [] strata) {
        this(rowNumbers, sampling, counts, clusters, strata, null, null, new double[0][], 1);
    }

    SamplingUnits ranked(UnitRanks all) {
        return new SamplingUnits(rowNumbers, sampling, counts, clusters, strata, design, all.of(this), supplied, scale);
    }

    long rank(int row) {
        return Objects.requireNonNull(ranks)[row];
    }

    /** How many units a row belongs to: its cluster, or else its individuals. */
    long units(int row) {
        return clusters == null ? (long) count(row) : 1;
    }

    /** The units of a stratum that have no row. */
    long emptied(int stratum) {
        return design == null ? 0 : (long) design.emptied()[stratum];
    }

    /** One column of the data's replicate weights, each of which is a whole weight. */
    Weights supplied(int column) {
        return new Weights(
                RowWeights.of(Matrices.scaled(scale, supplied[column])),
                base().ofUnits(),
                clusters,
                strata,
                design,
                counts == null);
    }

    /** Whether every scheme is sure to give both the same resamples. */
    public boolean hasSameDraws(SamplingUnits other) {
        return Arrays.deepEquals(contents(), other.contents());
    }

    private @Nullable Object[] contents() {
        return new @Nullable Object[] {
            rowNumbers, sampling, counts, clusters, strata, design == null ? null : design.emptied(), supplied, scale
        };
    }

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
        if (clusters == null && counts != null) {
            return weights(counts);
        }
        byte[] once = new byte[size()];
        Arrays.fill(once, (byte) 1);
        return weights(RowWeights.counted(once));
    }

    Weights weights(double[] repeats) {
        return weights(RowWeights.of(repeats));
    }

    /** The weights when each row's unit stands this often. See {@link Weights#ofUnits}. */
    Weights weights(RowWeights repeats) {
        RowWeights counted = clusters != null && counts != null
                ? RowWeights.of(MathArrays.ebeMultiply(repeats.values(), counts))
                : repeats;
        return new Weights(
                sampling == null ? counted : RowWeights.of(MathArrays.ebeMultiply(counted.values(), sampling)),
                repeats,
                clusters,
                strata,
                design,
                sampling != null);
    }
}

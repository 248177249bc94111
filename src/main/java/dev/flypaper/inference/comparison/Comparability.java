package dev.flypaper.inference.comparison;

import dev.flypaper.inference.resampling.SamplingDesign;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** Digests of what must be equal for two likelihoods to be ranked on shared resamples. */
public record Comparability(long rows, long masses, long outcomes, long weights, long units, String resampling)
        implements Serializable {
    /** For the only specification of a job. */
    public static final Comparability ALONE = new Comparability(0, 0, 0, 0, 0, "");

    /** The resampling is the scheme and all else that decides the resamples, beside the units. */
    public static Comparability of(
            ModelSpec model, SamplingDesign sampling, String resampling, Blocks<ModelFrame> frames) {
        long[] sums = frames.reduce(
                frame -> digest(model, frame, sampling.units(frame).base()), (some, more) -> {
                    Arrays.setAll(some, k -> some[k] + more[k]);
                    return some;
                });
        return new Comparability(sums[0], sums[1], sums[2], sums[3], sums[4], resampling);
    }

    /** Weights count to seven digits, since scaling them to a mean of 1 leaves rounding. */
    private static long[] digest(ModelSpec model, ModelFrame frame, Weights weights) {
        long[] outcomes = model.outcomeKeys(frame);
        IntPredicate masses = model.pointMasses(frame);
        long[] clusters = weights.clusters();
        int[] strata = weights.strata();
        long[] sums = new long[5];
        for (int row = 0; row < frame.size(); row++) {
            long key = RandomStream.key(0, frame.rowNumbers()[row]);
            sums[0] += key;
            sums[1] += masses.test(row) ? key : 0;
            sums[2] += RandomStream.key(key, outcomes[row]);
            sums[3] += RandomStream.key(
                    key + (weights.sampled() ? 1 : 0), Float.floatToIntBits((float) weights.values()[row]));
            sums[4] += RandomStream.key(key + (strata == null ? 0 : strata[row]), clusters == null ? 0 : clusters[row]);
        }
        return sums;
    }

    /** Why it is not in the group of another, which differs from it. */
    public String difference(Comparability other) {
        if (rows != other.rows) {
            return "it uses other rows. A data.where that both meet would give them the same";
        }
        if (masses != other.masses) {
            return "one gives some rows a probability where the other gives a density, so their difference would depend on the outcome's units";
        }
        if (outcomes != other.outcomes) {
            return "its likelihood explains other values, or is of another kind";
        }
        return weights != other.weights
                ? "it has other weights"
                : "it has other resamples: its scheme, seed, clusters or strata differ";
    }
}

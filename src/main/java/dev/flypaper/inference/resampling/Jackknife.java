package dev.flypaper.inference.resampling;

import dev.flypaper.sample.Strata;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Leaves out each unit in turn, stratum by stratum, and multiplies the rest of its stratum by n/(n − 1). Part of the output format.
 *
 * @param ends for each stratum, its last replicate
 */
public record Jackknife(Strata strata, long[] ends) implements Resampler, Serializable {
    public static Jackknife of(Strata strata) {
        long[] ends =
                Arrays.stream(strata.units()).mapToLong(units -> (long) units).toArray();
        Arrays.parallelPrefix(ends, Long::sum);
        return new Jackknife(strata, ends);
    }

    public long replicates() {
        return ends[ends.length - 1];
    }

    /** A replicate's weight in the variance, (n − 1)/n. */
    public double scale(long replicate) {
        return 1 / strata.inflation(stratum(replicate));
    }

    @Override
    public Draw draw(long seed, long replicate) {
        int stratum = stratum(replicate);
        long rank = replicate - 1 - (stratum == 0 ? 0 : ends[stratum - 1]);
        double inflation = strata.inflation(stratum);
        return block -> {
            double[] repeats = new double[block.size()];
            for (int row = 0; row < repeats.length; row++) {
                boolean leftOut = block.rank(row) <= rank && rank < block.rank(row) + block.units(row);
                repeats[row] = block.stratum(row) == stratum
                        ? inflation * (double) (block.units(row) - (leftOut ? 1 : 0))
                        : (double) block.units(row);
            }
            return block.weights(repeats);
        };
    }

    private int stratum(long replicate) {
        int found = Arrays.binarySearch(ends, replicate);
        return found >= 0 ? found : -found - 1;
    }
}

package dev.flypaper.inference.resampling;

import dev.flypaper.numeric.RandomStream;
import dev.flypaper.numeric.RowWeights;
import dev.flypaper.sample.Weights;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Draws a whole sample's units with replacement, within each stratum as many as it has. Strata come in the order of
 * their levels, and units in the order of the file. Part of the output format: the draws must never change.
 */
public final class PairsResampler implements Resampler {
    /** Beyond this many individuals for each row, a stratum is drawn row by row, as binomials. */
    private static final int ONE_BY_ONE = 64;

    private static final int DRAWS_AT_ONCE = 256;

    private final SamplingUnits units;
    /** Each row's cluster, numbered in order of appearance; null when the units are individuals. */
    private final int @Nullable [] clusterOf;

    private final int unitCount;
    /** For each stratum, its clusters or rows. */
    private final int[][] members;

    /** For each stratum, its units that have no row. They are drawn too, and add nothing. */
    private final int[] emptied;

    public PairsResampler(SamplingUnits units) {
        this.units = units;
        Map<Integer, IntStream.Builder> strata = new TreeMap<>();
        Map<Long, Integer> numbers = new HashMap<>();
        int[] clusters = units.clusters() == null ? null : new int[units.size()];
        int count = 0;
        for (int row = 0; row < units.size(); row++) {
            Integer known = clusters == null ? null : numbers.putIfAbsent(units.identity(row), count);
            if (clusters != null) {
                clusters[row] = known == null ? count : known;
            }
            if (known == null) {
                strata.computeIfAbsent(units.stratum(row), stratum -> IntStream.builder())
                        .add(count++);
            }
        }
        clusterOf = clusters;
        unitCount = count;
        members = strata.values().stream()
                .map(builder -> builder.build().toArray())
                .toArray(int[][]::new);
        emptied = strata.keySet().stream()
                .mapToInt(stratum -> Math.toIntExact(units.emptied(stratum)))
                .toArray();
    }

    @Override
    public Draw draw(long seed, long replicate) {
        Weights drawn = draw(RandomStream.key(seed, replicate));
        return block -> drawn;
    }

    public Weights draw(long key) {
        RandomStream random = new RandomStream(key);
        if (clusterOf == null && units.counts() != null) {
            double[] drawn = new double[unitCount];
            for (int k = 0; k < members.length; k++) {
                drawIndividuals(members[k], emptied[k], random, drawn);
            }
            return units.weights(drawn);
        }
        byte[] drawn = drawUnits(random);
        if (clusterOf == null) {
            return units.weights(RowWeights.counted(drawn));
        }
        byte[] repeats = new byte[clusterOf.length];
        for (int row = 0; row < repeats.length; row++) {
            repeats[row] = drawn[clusterOf[row]];
        }
        return units.weights(RowWeights.counted(repeats));
    }

    /** How often each unit is drawn. The chance that one is drawn 128 times is below 1e-215. */
    private byte[] drawUnits(RandomStream random) {
        byte[] drawn = new byte[unitCount];
        long[] places = new long[DRAWS_AT_ONCE];
        for (int k = 0; k < members.length; k++) {
            int size = members[k].length + emptied[k];
            for (int left = size; left > 0; left -= DRAWS_AT_ONCE) {
                int count = Math.min(DRAWS_AT_ONCE, left);
                random.nextInts(size, places, count);
                if (members.length == 1 && emptied[k] == 0) {
                    tally(places, count, drawn);
                } else {
                    tally(places, count, members[k], drawn);
                }
            }
        }
        return drawn;
    }

    /** In the only stratum, a unit's place is its number. */
    private static void tally(long[] places, int count, byte[] drawn) {
        for (int i = 0; i < count; i++) {
            drawn[(int) places[i]]++;
        }
    }

    private static void tally(long[] places, int count, int[] stratum, byte[] drawn) {
        for (int i = 0; i < count; i++) {
            if (places[i] < stratum.length) {
                drawn[stratum[(int) places[i]]]++;
            }
        }
    }

    /** One by one, this is exactly the resample of a file that repeats each row. */
    private void drawIndividuals(int[] rows, int absent, RandomStream random, double[] drawn) {
        long[] ends = new long[rows.length];
        long total = 0;
        for (int k = 0; k < rows.length; k++) {
            total += (long) units.count(rows[k]);
            ends[k] = total;
        }
        total += absent;
        if (total <= Math.min(Integer.MAX_VALUE, 10_000 + (long) ONE_BY_ONE * rows.length)) {
            for (long i = 0; i < total; i++) {
                int found = Arrays.binarySearch(ends, random.nextInt((int) total) + 1L);
                int place = found >= 0 ? found : -found - 1;
                if (place < rows.length) {
                    drawn[rows[place]]++;
                }
            }
            return;
        }
        long left = total;
        for (int k = 0; k < rows.length; k++) {
            double size = units.count(rows[k]);
            long taken = k == rows.length - 1 && absent == 0
                    ? left
                    : random.binomial(left, size / ((double) (total - ends[k]) + size));
            drawn[rows[k]] = (double) taken;
            left -= taken;
        }
    }
}

package dev.flypaper.inference.resampling;

import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.RandomStream;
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

    /** From this many units, their counts as doubles would not stay in the cache. */
    private static final int MANY_UNITS = 50_000;

    private static final double[] COUNTS =
            IntStream.range(0, 128).asDoubleStream().toArray();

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
        double[] drawn = new double[unitCount];
        for (int k = 0; k < members.length; k++) {
            int[] stratum = members[k];
            if (clusterOf == null && units.counts() != null) {
                drawIndividuals(stratum, emptied[k], random, drawn);
            } else if (members.length == 1 && emptied[k] == 0) {
                drawAll(random, drawn);
            } else {
                for (int i = 0; i < stratum.length + emptied[k]; i++) {
                    int unit = random.nextInt(stratum.length + emptied[k]);
                    if (unit < stratum.length) {
                        drawn[stratum[unit]]++;
                    }
                }
            }
        }
        if (clusterOf == null) {
            return units.weights(drawn);
        }
        double[] repeats = new double[clusterOf.length];
        for (int row = 0; row < repeats.length; row++) {
            repeats[row] = drawn[clusterOf[row]];
        }
        return units.weights(repeats);
    }

    /** Many units are counted in bytes, which stay in the cache. The chance that one is drawn 128 times is below 1e-215. */
    private static void drawAll(RandomStream random, double[] drawn) {
        long[] units = new long[ArrayMath.padded(Math.min(DRAWS_AT_ONCE, drawn.length))];
        byte[] counts = new byte[drawn.length < MANY_UNITS ? 0 : drawn.length];
        for (int left = drawn.length; left > 0; left -= DRAWS_AT_ONCE) {
            int count = Math.min(DRAWS_AT_ONCE, left);
            random.nextInts(drawn.length, units, count);
            if (counts.length == 0) {
                tally(units, count, drawn);
            } else {
                tally(units, count, counts);
            }
        }
        for (int i = 0; i < counts.length; i++) {
            drawn[i] = COUNTS[counts[i] & 0x7f];
        }
    }

    private static void tally(long[] units, int count, double[] counts) {
        for (int i = 0; i < count; i++) {
            counts[(int) units[i]]++;
        }
    }

    private static void tally(long[] units, int count, byte[] counts) {
        for (int i = 0; i < count; i++) {
            counts[(int) units[i]]++;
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

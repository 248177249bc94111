package dev.flypaper.inference.resampling;

import dev.flypaper.numeric.RandomStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The signs of the restricted wild bootstrap, one for each unit of a whole sample. */
public final class WildSigns {
    /** Fewer clusters than this have too few patterns of two signs, and take Webb's (2023) six. */
    private static final int FEW = 12;

    private static final double[] WEBB = {-Math.sqrt(1.5), -1, -Math.sqrt(0.5), Math.sqrt(0.5), 1, Math.sqrt(1.5)};

    private final long seed;
    private final int[] unitOf;

    /** One row of each unit. */
    private final SamplingUnits units;

    /** The sample must have a row for each individual. */
    public WildSigns(long seed, SamplingUnits individuals) {
        this.seed = seed;
        Map<Long, Integer> numbers = new LinkedHashMap<>();
        unitOf = IntStream.range(0, individuals.size())
                .map(row -> individuals.clusters() == null
                        ? row
                        : numbers.computeIfAbsent(individuals.identity(row), absent -> numbers.size()))
                .toArray();
        long[] keys = numbers.keySet().stream().mapToLong(key -> key).toArray();
        units = individuals.clusters() == null ? individuals : new SamplingUnits(keys, null, null, keys, null);
    }

    public int units() {
        return units.size();
    }

    /** Each row's unit, from 0. */
    public int[] unitOfRows() {
        return unitOf.clone();
    }

    /** Unless the units are few, these are the signs of the wild scheme's own replicate. */
    public double[] of(long replicate) {
        long key = RandomStream.key(seed, replicate);
        if (units() >= FEW) {
            return OutcomeDraw.signs(key, units);
        }
        RandomStream random = new RandomStream(key);
        return DoubleStream.generate(() -> WEBB[random.nextInt(WEBB.length)])
                .limit(units())
                .toArray();
    }
}

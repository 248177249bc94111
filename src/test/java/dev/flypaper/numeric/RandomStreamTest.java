package dev.flypaper.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Each variate against its distribution's known mean and variance. */
class RandomStreamTest {
    private static final int DRAWS = 20_000;

    private final RandomStream random = new RandomStream(RandomStream.key(1, 2));

    @Test
    void variatesHaveTheirMoments() {
        assertMoments(i -> random.normal(), 0, 1);
        assertMoments(i -> random.nextInt(10), 4.5, 8.25);
        for (double size : new double[] {1, 5, 40, 1e7}) {
            assertMoments(i -> random.gamma(size), size, size);
            assertMoments(i -> (double) random.poisson(size), size, size);
            assertMoments(i -> (double) random.binomial((long) size, 0.3), 0.3 * size, 0.21 * size);
        }
    }

    /** Resamples are part of the output format, so the lanes must give the plain draws, and leave the same state. */
    @Test
    void manyIntegersAtOnceAreThoseDrawnOneByOne() {
        RandomStream plain = new RandomStream(RandomStream.key(1, 2));
        for (int bound : new int[] {1, 2, 51, 10_000, 1_000_003, Integer.MAX_VALUE}) {
            for (int count : new int[] {0, 1, 13, DRAWS}) {
                long[] draws = new long[ArrayMath.padded(count)];
                random.nextInts(bound, draws, count);
                assertThat(Arrays.copyOf(draws, count))
                        .isEqualTo(LongStream.generate(() -> plain.nextInt(bound))
                                .limit(count)
                                .toArray());
            }
        }
    }

    private static void assertMoments(IntToDoubleFunction draw, double mean, double variance) {
        double[] deviations = IntStream.range(0, DRAWS)
                .mapToDouble(i -> draw.applyAsDouble(i) - mean)
                .toArray();
        assertThat(Matrices.sum(deviations) / DRAWS).isCloseTo(0, within(4 * Math.sqrt(variance / DRAWS)));
        assertThat(Matrices.dot(deviations, deviations) / DRAWS).isCloseTo(variance, withinPercentage(7));
    }
}

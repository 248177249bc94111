package dev.flypaper.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The vector kernels against their plain twins, which call java.lang.Math. */
class ArrayMathTest {
    private static final int COUNT = 4000;

    private final ArrayMath vector = new VectorArrayMath();
    private final ArrayMath scalar = new ScalarArrayMath();
    private final RandomStream random = new RandomStream(1);

    @Test
    void exponentialsAndLogarithmsAgree() {
        double[] x = fill(COUNT, () -> 1400 * Math.pow(random.uniform() - 0.5, 3) * 4);
        double[] expected = new double[COUNT];
        double[] actual = new double[COUNT];
        scalar.exp(x, expected, COUNT);
        vector.exp(x, actual, COUNT);
        assertClose(actual, expected, 1e-15);
        vector.log(expected, actual, COUNT);
        scalar.log(expected, expected, COUNT);
        assertClose(actual, expected, 1e-15);
    }

    @Test
    void tailsAgreeAndVanishAtInfinity() {
        double[] x = fill(COUNT, () -> 74 * (random.uniform() - 0.5));
        x[0] = Double.POSITIVE_INFINITY;
        x[1] = -1e300;
        double[][] expected = new double[2][COUNT];
        double[][] actual = new double[2][COUNT];
        scalar.tails(x, expected[0], expected[1], COUNT);
        vector.tails(x, actual[0], actual[1], COUNT);
        assertClose(actual[0], expected[0], 1e-14);
        assertClose(actual[1], expected[1], 1e-14);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 16, 301, 777})
    void productsAgreeAtAnyLength(int rows) {
        double[] values = fill(rows, random::uniform);
        double[] weights = fill(rows, random::uniform);
        assertThat(vector.dot(values, weights, rows)).isCloseTo(Matrices.dot(values, weights), withinPercentage(1e-11));
    }

    private static double[] fill(int count, DoubleSupplier value) {
        return DoubleStream.generate(value).limit(count).toArray();
    }

    private static void assertClose(double[] actual, double[] expected, double relative) {
        for (int i = 0; i < expected.length; i++) {
            assertThat(actual[i]).isCloseTo(expected[i], within(relative * Math.abs(expected[i])));
        }
    }
}

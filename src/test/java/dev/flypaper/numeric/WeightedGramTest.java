package dev.flypaper.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WeightedGramTest {
    @Test
    void bothKernelsGiveTheSumsOfTheDefinition() {
        RandomStream random = new RandomStream(8);
        for (WeightedGram kernel : List.of(WeightedGram.BEST, WeightedGram::addPlainly)) {
            for (int size = 1; size <= 14; size++) {
                double[] weights = DoubleStream.generate(random::normal)
                        .limit(1 + random.nextInt(70))
                        .toArray();
                double[][] columns = Stream.generate(() -> DoubleStream.generate(random::normal)
                                .limit(weights.length)
                                .toArray())
                        .limit(size)
                        .toArray(double[][]::new);
                double[][] sums = Matrices.identity(size);
                kernel.add(sums, columns, weights);
                for (int j = 0; j < size; j++) {
                    for (int k = j; k < size; k++) {
                        double expected = j == k ? 1 : 0;
                        for (int i = 0; i < weights.length; i++) {
                            expected += weights[i] * columns[j][i] * columns[k][i];
                        }
                        assertThat(sums[j][k]).isCloseTo(expected, within(1e-12));
                    }
                }
            }
        }
    }
}

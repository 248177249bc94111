package dev.flypaper.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchGramTest {
    private static final int ROWS = 400;

    private final RandomStream random = new RandomStream(9);

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 17", "3, 16", "7, 5", "11, 33", "24, 64", "65, 2"})
    void bothKernelsGiveTheSumsOfTheDefinition(int size, int vectors) {
        List<RowWeights> weights = weights(vectors);
        double[][] columns = normals(size).toArray(double[][]::new);
        List<int[]> pieces = List.of(positions(ROWS), positions(3), positions(129));
        for (boolean grouped : new boolean[] {false, true}) {
            BatchGram gram = BatchGram.of(size, weights, grouped);
            pieces.forEach(positions -> gram.add(columns, positions));
            double[][][] sums = gram.sums();
            for (int v = 0; v < vectors; v++) {
                double[][] expected = new double[size][size];
                double[][] rows = Matrices.transpose(columns);
                for (int[] positions : pieces) {
                    for (int i = 0; i < positions.length; i++) {
                        Matrices.addOuter(expected, weights.get(v).values()[positions[i]], rows[i], rows[i]);
                    }
                }
                assertThat(Matrices.flatten(sums[v])).containsExactly(Matrices.flatten(expected), within(1e-11));
            }
        }
    }

    /** A resumed run cuts its groups elsewhere, and must give the same bits. */
    @Test
    void aVectorsSumsDoNotDependOnItsGroup() {
        List<RowWeights> weights = weights(40);
        double[][] columns = normals(9).toArray(double[][]::new);
        int[] positions = positions(ROWS);
        BatchGram together = BatchGram.of(columns.length, weights, true);
        together.add(columns, positions);
        for (int v = 0; v < weights.size(); v++) {
            BatchGram alone = BatchGram.of(columns.length, weights.subList(v, v + 1), true);
            alone.add(columns, positions);
            assertThat(alone.sums()[0]).isDeepEqualTo(together.sums()[v]);
        }
    }

    private List<RowWeights> weights(int count) {
        return normals(count).stream()
                .map(each -> RowWeights.of(Matrices.product(each, each)))
                .toList();
    }

    private List<double[]> normals(int count) {
        return Stream.generate(
                        () -> DoubleStream.generate(random::normal).limit(ROWS).toArray())
                .limit(count)
                .toList();
    }

    private int[] positions(int count) {
        return IntStream.generate(() -> random.nextInt(ROWS)).limit(count).toArray();
    }
}

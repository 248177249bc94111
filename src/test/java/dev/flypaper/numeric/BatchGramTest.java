package dev.flypaper.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchGramTest {
    private static final int ROWS = 400;

    private final RandomStream random = new RandomStream(9);

    @ParameterizedTest
    @CsvSource({
        "1, 1, false",
        "2, 17, false",
        "3, 16, true",
        "7, 5, true",
        "11, 33, false",
        "24, 67, true",
        "65, 2, true"
    })
    void bothKernelsGiveTheSumsOfTheDefinition(int size, int vectors, boolean counted) {
        List<RowWeights> weights = counted ? counts(vectors) : weights(vectors);
        double[][] columns = normals(size).toArray(double[][]::new);
        // Where the weights begin, and how many rows there are.
        List<int[]> pieces = List.of(new int[] {0, ROWS}, new int[] {ROWS - 3, 3}, new int[] {5, 129});
        for (boolean grouped : new boolean[] {false, true}) {
            BatchGram gram = BatchGram.of(size, weights, grouped);
            pieces.forEach(piece -> gram.add(columns, piece[0], piece[1]));
            double[][][] sums = gram.sums();
            for (int v = 0; v < vectors; v++) {
                double[][] expected = new double[size][size];
                double[][] rows = Matrices.transpose(columns);
                for (int[] piece : pieces) {
                    for (int i = 0; i < piece[1]; i++) {
                        Matrices.addOuter(expected, weights.get(v).values()[piece[0] + i], rows[i], rows[i]);
                    }
                }
                assertThat(Matrices.flatten(sums[v]))
                        .containsExactly(Matrices.flatten(expected), within(counted ? 1e-9 : 1e-11));
            }
        }
    }

    /** A resumed run cuts its groups elsewhere, and must give the same bits. */
    @Test
    void aVectorsSumsDoNotDependOnItsGroup() {
        List<RowWeights> weights = weights(40);
        double[][] columns = normals(9).toArray(double[][]::new);

        BatchGram together = BatchGram.of(columns.length, weights, true);
        together.add(columns, 0, ROWS);
        for (int v = 0; v < weights.size(); v++) {
            BatchGram alone = BatchGram.of(columns.length, weights.subList(v, v + 1), true);
            alone.add(columns, 0, ROWS);
            assertThat(alone.sums()[0]).isDeepEqualTo(together.sums()[v]);
        }
    }

    private List<RowWeights> weights(int count) {
        return normals(count).stream()
                .map(each -> RowWeights.of(Matrices.product(each, each)))
                .toList();
    }

    /** They reach the largest count that a byte holds. */
    private List<RowWeights> counts(int count) {
        return Stream.generate(() -> {
                    byte[] counts = new byte[ROWS];
                    for (int row = 0; row < ROWS; row++) {
                        counts[row] = (byte) random.nextInt(row % 10 == 0 ? 128 : 3);
                    }
                    return RowWeights.counted(counts);
                })
                .limit(count)
                .toList();
    }

    private List<double[]> normals(int count) {
        return Stream.generate(
                        () -> DoubleStream.generate(random::normal).limit(ROWS).toArray())
                .limit(count)
                .toList();
    }
}

package dev.flypaper.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Both ways to hold weights, against values that can be read off the inputs. */
class RowWeightsTest {
    private static final List<RowWeights> DRAWN =
            List.of(RowWeights.counted(new byte[] {2, 0, 127, 0, 1}), RowWeights.of(new double[] {2, 0, 127, 0, 1}));

    @Test
    void theyAreReadWholeOrByRows() {
        for (RowWeights weights : DRAWN) {
            assertThat(weights.values()).containsExactly(2, 0, 127, 0, 1);
            assertThat(weights.total()).isEqualTo(130);
            double[] some = Matrices.filled(4, -1);
            weights.copy(2, 3, some);
            assertThat(some).containsExactly(127, 0, 1, -1);
            int[] places = new int[4];
            assertThat(weights.copyPositive(1, 4, places, some)).isEqualTo(2);
            assertThat(places).startsWith(1, 3);
            assertThat(some).startsWith(127, 1);
            assertThat(weights.movedTo(new int[] {5, 4, 0, 1, 2}, 6).values()).containsExactly(127, 0, 1, 0, 0, 2);
        }
    }

    /** Long runs go through vector lanes and whole words. The expected values are taken one by one. */
    @Test
    void runsOfAnyLengthAndPlaceKeepTheirValues() {
        RandomStream random = new RandomStream(3);
        for (int rows = 1; rows < 300; rows += 7) {
            byte[] counts = new byte[rows];
            byte[] base = new byte[rows];
            double[] values = new double[rows];
            double[] leftOut = new double[rows];
            for (int row = 0; row < rows; row++) {
                counts[row] = (byte) (random.nextInt(2) * random.nextInt(128));
                base[row] = (byte) random.nextInt(128);
                values[row] = counts[row];
                leftOut[row] = counts[row] == 0 ? base[row] : 0;
            }
            for (RowWeights weights : List.of(RowWeights.counted(counts), RowWeights.of(values))) {
                assertThat(weights.total()).isEqualTo(Matrices.sum(values));
                assertThat(weights.leftOutOf(RowWeights.counted(base)).values()).containsExactly(leftOut);
                int from = random.nextInt(rows);
                double[] run = new double[1 + random.nextInt(rows - from)];
                float[] rounded = new float[run.length];
                weights.copy(from, run.length, run);
                weights.copy(from, run.length, rounded);
                for (int i = 0; i < run.length; i++) {
                    assertThat(run[i]).isEqualTo(values[from + i]).isEqualTo(rounded[i]);
                }
            }
        }
    }

    @Test
    void theRowsLeftOutKeepTheSamplesWeights() {
        for (RowWeights weights : DRAWN) {
            assertThat(weights.leftOutOf(RowWeights.counted(new byte[] {1, 3, 1, 1, 1}))
                            .values())
                    .containsExactly(0, 3, 0, 1, 0);
            assertThat(weights.leftOutOf(RowWeights.of(new double[] {1, 0.5, 2, 4, 1}))
                            .values())
                    .containsExactly(0, 0.5, 0, 4, 0);
        }
    }
}

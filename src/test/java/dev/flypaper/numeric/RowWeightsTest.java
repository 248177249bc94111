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
            weights.gather(new int[] {4, 2}, some, 1);
            assertThat(some).containsExactly(-1, 1, 127, -1);
            float[] rounded = new float[3];
            weights.gather(new int[] {2, 0}, rounded, 1);
            assertThat(rounded).containsExactly(0, 127, 2);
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

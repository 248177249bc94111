package dev.flypaper.column;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ColumnTest {
    /** 1, 1.5 and 257 are remembered in the same place, and 007 is another label than 7. */
    @Test
    void eachRowGetsTheCodeOfItsOwnLabel() {
        double[] values = {1, 257, 1, 1.5, Double.NaN, 0, 7, 7, 7, -1};
        String[] texts = {null, null, null, null, null, null, null, "007", null, null};
        List<String> labels = Arrays.asList("1", "257", "1.5", null, "0", "7", "007", "-1");
        int[] rows = {0, 1, 2, 3, 5, 4, 5, 6, 7, 8, 9, 0};
        assertThat(new Column(values, texts).codes(rows, labels::indexOf))
                .containsExactly(0, 1, 0, 2, 4, 3, 4, 5, 6, 5, 7, 0);
    }

    @Test
    void textAndMissingValuesAreNotNumbers() {
        assertThat(Column.of(new double[] {1, Double.POSITIVE_INFINITY}).hasAllNumbers())
                .isTrue();
        assertThat(Column.of(new double[] {1, Double.NaN}).hasAllNumbers()).isFalse();
        assertThat(Column.of(new String[] {"a"}).hasAllNumbers()).isFalse();
        assertThat(Column.EMPTY.hasAllNumbers()).isFalse();
    }
}

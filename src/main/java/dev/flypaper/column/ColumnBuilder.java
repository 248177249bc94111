package dev.flypaper.column;

import dev.flypaper.numeric.Matrices;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Fills a column, in which every value starts as missing. Equal texts share one string. */
public final class ColumnBuilder {
    private static final int FLOAT_DIGITS = 7;

    private final int size;
    private final double @Nullable [] values;
    private final Map<String, String> seen = new HashMap<>();
    private @Nullable String @Nullable [] texts;

    public ColumnBuilder(ColumnType type, int size) {
        this.size = size;
        values = type.isHeldAsText() ? null : Matrices.filled(size, Double.NaN);
        texts = type.isHeldAsText() ? new String[size] : null;
    }

    /** In a text column, the number's label. */
    public void number(int row, double value) {
        if (values != null) {
            values[row] = value;
        } else if (!Double.isNaN(value)) {
            text(row, Labels.of(value));
        }
    }

    /** Keeps every digit of a long id. */
    public void whole(int row, long value) {
        number(row, (double) value);
        if (Math.abs((double) value) >= Labels.EXACT) {
            text(row, Long.toString(value));
        }
    }

    public void decimal(int row, BigDecimal value) {
        double number = value.doubleValue();
        number(row, number);
        if (Math.abs(number) >= Labels.EXACT) {
            text(row, value.stripTrailingZeros().toPlainString());
        }
    }

    /** A float as the short decimal that it was stored for, if any: 0.1, and not 0.10000000149. */
    public void single(int row, float value) {
        double size = Math.abs(value);
        if (size > 1e-15 && size < 1e6 && value != Math.rint(value)) {
            for (int digits = FLOAT_DIGITS - 1; digits <= FLOAT_DIGITS; digits++) {
                double scale = Labels.powerOfTen(digits - 1 - (int) Math.floor(Math.log10(size)));
                double decimal = Math.rint(value * scale) / scale;
                if ((float) decimal == value) {
                    number(row, decimal);
                    return;
                }
            }
        }
        number(row, value);
    }

    /** Empty text is missing. */
    public void text(int row, @Nullable String text) {
        if (text == null || text.isEmpty()) {
            return;
        }
        if (texts == null) {
            texts = new String[size];
        }
        texts[row] = seen.computeIfAbsent(text, Labels::composed);
    }

    public void copy(int row, Column from) {
        if (values != null) {
            values[row] = from.numbers()[row];
        }
        text(row, values == null ? from.label(row) : from.text(row));
    }

    public Column build() {
        return new Column(values, texts);
    }
}

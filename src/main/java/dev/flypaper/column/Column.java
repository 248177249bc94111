package dev.flypaper.column;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A run of one column's values. Its arrays are shared: never write to them.
 *
 * @param values numbers, or the codes of labels, with NaN for a missing one; absent for text
 * @param texts text, with null for a missing one. Beside numbers, it spells those that a double would lose: codes with
 *     leading zeros, and long ids
 */
public record Column(double @Nullable [] values, @Nullable String @Nullable [] texts) implements Serializable {
    /** Text that is missing on every row, however many there are. */
    public static final Column EMPTY = new Column(null, null);

    /** How many numbers {@link #codes} remembers. It is a power of two. */
    private static final int RECENT = 256;

    public static Column of(double[] numbers) {
        return new Column(numbers, null);
    }

    public static Column of(@Nullable String[] texts) {
        return new Column(null, texts);
    }

    public double[] numbers() {
        return Objects.requireNonNull(values);
    }

    public boolean isMissing(int row) {
        return values != null ? Double.isNaN(values[row]) : text(row) == null;
    }

    /** Whether it has a number on every row. */
    public boolean hasAllNumbers() {
        if (values == null) {
            return false;
        }
        for (double value : values) {
            if (Double.isNaN(value)) {
                return false;
            }
        }
        return true;
    }

    /** Whether a condition is true: neither 0 nor missing. */
    public boolean holds(int row) {
        return Math.abs(numbers()[row]) > 0;
    }

    /** Null for a missing value, and for a number that needs no spelling. */
    public @Nullable String text(int row) {
        return texts == null ? null : texts[row];
    }

    /** The value as it names a level or a cluster, which is the same in every format. */
    public @Nullable String label(int row) {
        String text = text(row);
        return text != null || isMissing(row) ? text : Labels.of(numbers()[row]);
    }

    /** A code for the label of each of some rows. A number that comes again is mostly not spelled again. */
    public int[] codes(int[] rows, ToIntFunction<@Nullable String> code) {
        double[] seen = new double[RECENT];
        Arrays.fill(seen, Double.NaN);
        int[] theirCodes = new int[RECENT];
        int[] codes = new int[rows.length];
        for (int k = 0; k < rows.length; k++) {
            double value = values != null && text(rows[k]) == null ? values[rows[k]] : Double.NaN;
            int slot = (int) value & (RECENT - 1);
            if (seen[slot] != value) {
                seen[slot] = value;
                theirCodes[slot] = code.applyAsInt(label(rows[k]));
            }
            codes[k] = theirCodes[slot];
        }
        return codes;
    }

    Column slice(int from, int to) {
        return new Column(
                values == null ? null : Arrays.copyOfRange(values, from, to),
                texts == null ? null : Arrays.copyOfRange(texts, from, to));
    }

    /** The memory held, roughly. */
    public long bytes() {
        long bytes = values == null ? 0 : 8L * values.length;
        if (texts != null) {
            bytes += 4L * texts.length;
            for (String text : new HashSet<>(Arrays.asList(texts))) {
                bytes += text == null ? 0 : 48 + text.length();
            }
        }
        return bytes;
    }
}

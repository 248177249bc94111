package dev.flypaper.data;

import dev.flypaper.column.ColumnType;
import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which of a chunk's columns, or slots, holds what.
 *
 * @param entries by expression
 * @param slopes the slot of each derivative
 */
record SlotIndex(Map<String, Entry> entries, Map<Slope, Integer> slopes) implements Serializable {
    /**
     * One expression.
     *
     * @param causes the slot that says why a value is null, where the expression itself is not to blame
     * @param cause why a value is null otherwise
     * @param stem of its dummies' names, if it is a factor as a regressor
     * @param columns the slots of the numeric columns that it names, if it is differentiated
     */
    record Entry(
            int slot,
            int causes,
            String cause,
            ColumnType type,
            @Nullable String stem,
            Map<String, Integer> columns) implements Serializable {

        String cause(EvaluatedBatch chunk, int row) {
            return Objects.requireNonNullElse(chunk.column(causes).text(row), cause);
        }
    }

    /** The derivative of one slot by another. */
    record Slope(int regressor, int column) implements Serializable {}

    Entry entry(String expression) {
        return Objects.requireNonNull(entries.get(expression), () -> "No request asked for " + expression);
    }
}

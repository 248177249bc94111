package dev.flypaper.data;

import dev.flypaper.column.ColumnType;
import dev.flypaper.expression.Expression;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which of a batch's columns, or slots, holds what.
 *
 * @param entries by expression
 * @param parts the slots that hold parts of regressors, for a {@link Counterfactual}
 */
record SlotIndex(Map<String, Entry> entries, Map<Expression, Integer> parts) implements Serializable {
    /**
     * One expression.
     *
     * @param causes the slot that says why a value is null, where the expression itself is not to blame
     * @param cause why a value is null otherwise
     * @param stem of its dummies' names, if it is a factor as a regressor
     * @param columns the slots of the numeric columns that it names, if it is differentiated
     * @param slopes the slots of its derivatives, by the slot of the column
     */
    record Entry(
            int slot,
            int causes,
            String cause,
            ColumnType type,
            @Nullable String stem,
            Map<String, Integer> columns,
            Map<Integer, Integer> slopes,
            List<Check> checks)
            implements Serializable {

        String cause(EvaluatedBatch batch, int row) {
            return Objects.requireNonNullElse(batch.column(causes).text(row), cause);
        }
    }

    /** A doubt about an expression. Its slot has a value on each row on which it matters. */
    record Check(int slot, boolean fatal, String message) implements Serializable {}

    Entry entry(String expression) {
        return Objects.requireNonNull(entries.get(expression), () -> "No request asked for " + expression);
    }
}

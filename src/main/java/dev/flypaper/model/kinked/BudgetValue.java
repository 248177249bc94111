package dev.flypaper.model.kinked;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One value of a budget: a number, or a variable that may differ by row. Numbers stay out of the frame, where a long
 * schedule would otherwise fill dozens of columns.
 *
 * @param variable null for a number
 */
record BudgetValue(String key, double number, @Nullable Variable variable) implements Serializable {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    static BudgetValue read(Settings block, String key) {
        return NUMBER.matcher(block.text(key)).matches()
                ? new BudgetValue(block.pathOf(key), block.number(key), null)
                : of(Variable.number(block, key));
    }

    static BudgetValue read(Settings block, String key, double fallback) {
        return block.has(key) ? read(block, key) : new BudgetValue(block.pathOf(key), fallback, null);
    }

    static BudgetValue of(Variable variable) {
        return new BudgetValue(variable.key(), Double.NaN, variable);
    }

    /** None for a number. */
    Stream<Variable> variables() {
        return Stream.ofNullable(variable);
    }

    boolean isMissing(ModelFrame frame, int row) {
        return variable != null && Double.isNaN(frame.numbers(variable.expression())[row]);
    }

    double at(ModelFrame frame, int row) {
        double value = variable == null ? number : frame.numbers(variable.expression())[row];
        if (!Double.isFinite(value)) {
            throw fault(frame, row, "is " + value + ", but must be finite.");
        }
        return value;
    }

    double positiveAt(ModelFrame frame, int row) {
        double value = at(frame, row);
        if (value <= 0) {
            throw fault(frame, row, "is " + MessageText.label(value) + ", but must be above 0.");
        }
        return value;
    }

    InputException fault(ModelFrame frame, int row, String problem) {
        String source = variable == null ? "" : " ('" + variable.expression() + "')";
        return new InputException(place(frame.rowNumbers()[row]) + ", " + key + source + " " + problem);
    }

    /** How a message about a row begins. The row of a scenario's means has the number 0. */
    static String place(long rowNumber) {
        return rowNumber == 0 ? "At the means" : "In row " + rowNumber;
    }
}

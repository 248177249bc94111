package dev.flypaper.model;

import dev.flypaper.numeric.Concat;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.List;

/**
 * A value that a specification needs on every row.
 *
 * @param expression a column's exact name, a number, or an expression
 * @param key the job key that asked for it, for messages
 * @param when conditions; where any fails this value may be missing, and then reads NaN
 */
public record Variable(String expression, Kind kind, String key, List<Condition> when) implements Serializable {
    /** That an expression, itself listed as a number, is true, or else merely that it has a value. */
    public record Condition(String expression, boolean presence) implements Serializable {
        public boolean holds(double value) {
            return !Double.isNaN(value) && (presence || value != 0);
        }
    }

    public Variable(String expression, Kind kind, String key) {
        this(expression, kind, key, List.of());
    }

    /** How a variable is read, and so which of {@link ModelFrame}'s methods returns it. */
    public enum Kind {
        /** A number. A condition reads 0 or 1. */
        NUMBER,
        /** A number, unless it is text or {@code factor(...)}, which become dummies. */
        REGRESSOR,
        /** Codes into the schema's sorted levels, whether text or numbers. */
        LABEL,
        /** A 64-bit identity, {@code RandomStream.key} of the label, with no limit on how many differ. */
        KEY,
        /** A number that is not negative. A zero drops the row. */
        WEIGHT,
        /** A weight that is whole. */
        COUNT,
        /** A weight that may be 0, and may not be missing on any row that is used. */
        REPLICATE_WEIGHT
    }

    public static Variable of(Kind kind, Settings block, String key) {
        return new Variable(block.text(key), kind, block.pathOf(key));
    }

    public static Variable number(Settings block, String key) {
        return of(Kind.NUMBER, block, key);
    }

    public static List<Variable> regressors(Settings block, String key) {
        return each(Kind.REGRESSOR, block, key);
    }

    /** One variable for each entry of a list. */
    public static List<Variable> each(Kind kind, Settings block, String key) {
        return block.distinctTexts(key).stream()
                .map(entry -> new Variable(entry, kind, block.pathOf(key)))
                .toList();
    }

    public static List<String> expressions(List<Variable> variables) {
        return variables.stream().map(Variable::expression).toList();
    }

    /** Needed only on the rows where a condition is true. */
    public Variable onlyWhen(Variable condition) {
        return with(new Condition(condition.expression, false));
    }

    /** Needed only on the rows where a variable has a value. A variable that names itself may always be missing. */
    public Variable onlyWith(Variable other) {
        return with(new Condition(other.expression, true));
    }

    /** Needed whatever other values are missing. */
    public Variable required() {
        return new Variable(
                expression,
                kind,
                key,
                when.stream().filter(each -> !each.presence()).toList());
    }

    public boolean isNeeded(ModelFrame frame, int row) {
        return when.stream().allMatch(each -> each.holds(frame.numbers(each.expression())[row]));
    }

    private Variable with(Condition condition) {
        return new Variable(expression, kind, key, Concat.join(when, List.of(condition)));
    }
}

package dev.flypaper.model;

import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A value that a specification needs on every row.
 *
 * @param expression a column's exact name, a number, or an expression
 * @param key the job key that asked for it, for messages
 * @param when a condition, itself listed as a number; where it is 0 this value may be missing, and then reads NaN
 */
public record Variable(
        String expression, Kind kind, String key, @Nullable String when) implements Serializable {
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
        return new Variable(block.text(key), kind, block.pathOf(key), null);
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
                .map(entry -> new Variable(entry, kind, block.pathOf(key), null))
                .toList();
    }

    public static List<String> expressions(List<Variable> variables) {
        return variables.stream().map(Variable::expression).toList();
    }

    public Variable onlyWhen(@Nullable String condition) {
        return new Variable(expression, kind, key, condition);
    }
}

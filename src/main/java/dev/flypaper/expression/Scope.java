package dev.flypaper.expression;

import java.util.function.Function;
import java.util.function.Predicate;

/**
 * What the words of an expression mean.
 *
 * @param columns the node for a name, refusing an unknown one
 */
public record Scope(
        Subject subject, Function<String, Expression> columns, Predicate<String> has, SqlFunctions functions) {
    /** What the names stand for. */
    public enum Subject {
        /** Columns of the data. */
        ROWS,
        /** A model's terms, whose names may hold colons. */
        TERMS
    }
}

package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * What the words of an expression mean, and who hears of doubts about it.
 *
 * @param columns the node for a name, refusing an unknown one
 * @param isColumn whether something has this name, in any case
 */
public record Scope(
        Subject subject,
        Function<String, Expression> columns,
        Predicate<String> isColumn,
        SqlFunctions functions,
        Consumer<RowCheck> checks) {
    /** What the names stand for. */
    public enum Subject {
        /** Columns of the data. */
        ROWS,
        /** A model's terms, whose names may hold colons. */
        TERMS,
        /** The arguments of one of the language's own formulas, whose meaning is never in doubt. */
        ARGUMENTS
    }

    /** A scope with no rows to check. */
    public Scope(Subject subject, Function<String, Expression> columns, SqlFunctions functions) {
        this(subject, columns, name -> false, functions, check -> {});
    }

    void refuseWhere(Expression condition, String message) {
        check(new RowCheck(condition, true, message));
    }

    void warnWhere(Expression condition, String message) {
        check(new RowCheck(condition, false, message));
    }

    void warn(String message) {
        warnWhere(Expression.TRUE, message);
    }

    /** Nobody would see a warning about a formula in terms, so there a certain doubt is a refusal. */
    private void check(RowCheck check) {
        boolean constant = check.condition().isConstant();
        if (subject == Subject.ARGUMENTS
                || (constant && !Evaluator.constant(check.condition()).holds(0))) {
            return;
        }
        if (constant && (check.fatal() || subject == Subject.TERMS)) {
            throw new InputException(check.message());
        }
        checks.accept(check);
    }
}

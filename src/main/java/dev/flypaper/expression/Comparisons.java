package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Labels;
import java.util.List;
import java.util.Locale;

/** Compares numbers by value, text by code point, and dates by {@link DateOperators}. */
final class Comparisons {
    static final List<String> SIGNS = List.of("=", "==", "!=", "<>", "~=", "<", "<=", ">", ">=", "<=>");
    static final String CHAINED = "Comparisons cannot be chained, since the first gives true or false. Write"
            + " \"x between 1 and 5\", or join two comparisons with 'and' or 'or'.";

    private Comparisons() {}

    static Expression of(String sign, Expression left, Expression right, Scope scope) {
        return switch (sign) {
            case "=", "==" -> equal(left, right, scope);
            case "!=", "<>", "~=" -> Arithmetic.NOT.of(equal(left, right, scope));
            case "<" -> less(left, right, scope);
            case ">" -> less(right, left, scope);
            case "<=" -> Arithmetic.NOT.of(less(right, left, scope));
            case ">=" -> Arithmetic.NOT.of(less(left, right, scope));
            case "<=>" ->
                Operators.coalesce(
                        equal(left, right, scope), Arithmetic.AND.of(Operators.isNull(left), Operators.isNull(right)));
            default -> throw new IllegalArgumentException(sign);
        };
    }

    /** Whether the item equals any of the others. */
    static Expression among(Expression value, List<Expression> items, Scope scope) {
        return Operators.join(
                items.stream()
                        .map(item -> Operators.binary("=", value, item, scope))
                        .toList(),
                Arithmetic.OR::of);
    }

    static Expression between(Expression value, Expression low, Expression high, Scope scope) {
        if (low.type().isNumeric() && high.type().isNumeric() && low.isConstant() && high.isConstant()) {
            scope.refuseWhere(Arithmetic.LESS.of(high, low), "No value lies between these. Put the lower bound first.");
        }
        return Arithmetic.AND.of(Operators.binary(">=", value, low, scope), Operators.binary("<=", value, high, scope));
    }

    private static Expression equal(Expression left, Expression right, Scope scope) {
        if (left.kind == Expression.Kind.TEXT && right.kind != Expression.Kind.TEXT) {
            return equal(right, left, scope);
        }
        if (left.equals(Expression.NULL) || right.equals(Expression.NULL)) {
            return Expression.NULL;
        }
        if (Functions.isSqlText(left) || Functions.isSqlText(right)) {
            return Operators.sql(left, "=", right, scope);
        }
        if (right.equals(Expression.EMPTY_TEXT)) {
            // Empty text is missing, and Stata and Excel test for it so.
            return Operators.isNull(left);
        }
        if (left.type().isDate() || right.type().isDate()) {
            return DateOperators.compare(Arithmetic.EQUAL, left, right, scope);
        }
        if (!left.type().isNumeric() && right.kind == Expression.Kind.TEXT) {
            scope.warnWhere(
                    new Expression(Expression.Kind.ALIKE, ColumnType.TRUTH, "", List.of(left, right)),
                    "Text is compared exactly, and some values match only in another case, or only by the code behind"
                            + " their label. Write the label as the data has it, or compare lower(x).");
        }
        boolean texts = !left.type().isNumeric() && !right.type().isNumeric();
        return texts || isCode(left) || isCode(right)
                ? asText(Arithmetic.EQUAL, left, right)
                : Arithmetic.EQUAL.of(asNumber(left), asNumber(right));
    }

    private static Expression less(Expression left, Expression right, Scope scope) {
        if (left.equals(Expression.NULL) || right.equals(Expression.NULL)) {
            return Expression.NULL;
        }
        boolean texts = left.type() == ColumnType.TEXT && right.type() == ColumnType.TEXT;
        if (texts && (DateOperators.looksLikeDate(left) || DateOperators.looksLikeDate(right))) {
            return DateOperators.compare(Arithmetic.LESS, left, right, scope);
        }
        if (Functions.isSqlText(left) || Functions.isSqlText(right)) {
            return Operators.sql(left, "<", right, scope);
        }
        if (left.type() == ColumnType.LABELLED || right.type() == ColumnType.LABELLED) {
            throw new InputException(Operators.notNumber(left.type() == ColumnType.LABELLED ? left : right));
        }
        if (left.type().isDate() || right.type().isDate()) {
            return DateOperators.compare(Arithmetic.LESS, left, right, scope);
        }
        return texts ? asText(Arithmetic.LESS, left, right) : Arithmetic.LESS.of(asNumber(left), asNumber(right));
    }

    private static Expression asText(Arithmetic test, Expression left, Expression right) {
        List<Expression> labels = List.of(Operators.label(left), Operators.label(right));
        return test.of(new Expression(Expression.Kind.ORDER, ColumnType.NUMBER, "", labels), Expression.ZERO);
    }

    /** A literal whose spelling matters: digits in quotes, or an id with more digits than a double keeps. */
    private static boolean isCode(Expression node) {
        return (node.kind == Expression.Kind.TEXT && (Labels.isCode(node.text) || node.text.matches("\\d+")))
                || (node.kind == Expression.Kind.NUMBER && node.text.matches("\\d{16,}D?"));
    }

    /** A quoted number as that number. */
    private static Expression asNumber(Expression node) {
        if (node.kind != Expression.Kind.TEXT) {
            return node;
        }
        if (node.text.matches("(?i)true|false")) {
            return Expression.number(node.text.toUpperCase(Locale.ROOT));
        }
        if (DateOperators.looksLikeDate(node)) {
            throw new InputException("A number cannot be compared with the date " + Labels.quoted(node.text)
                    + ". Make a date of it first, as with to_date(x, 'yyyyMMdd') or make_date(year, month, day).");
        }
        return Labels.isNumeral(node.text) ? Expression.number(node.text) : node;
    }
}

package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Labels;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** The arithmetic and the choices of the language, with the types that each takes and gives. */
public final class Operators {
    /** The division and the remainder of R and Python. */
    private static final Map<String, String> ROUNDED_DOWN = Map.of(
            "//", "floor(a / b)",
            "%/%", "floor(a / b)",
            "%%", "a % b + if((a % b) * b < 0, b, 0)");

    private Operators() {}

    /** Returns the node, refusing anything but a number or a truth, which counts as 1 or 0. */
    public static Expression requireNumber(Expression node) {
        if (!node.type().isNumeric()) {
            throw new InputException(notNumber(node));
        }
        if (node.isFactor()) {
            throw new InputException("factor(...) must be a whole regressor, or multiply the rest of one, as in"
                    + " \"age * factor(year)\". Elsewhere use a condition, as in \"age * (year = 2008)\".");
        }
        return node;
    }

    static String notNumber(Expression node) {
        String what = switch (node.kind) {
            case INPUT, DEFINED -> "The column '" + node.text + "'";
            case TEXT -> Labels.quoted(node.text);
            default -> "This";
        };
        if (node.type() == ColumnType.LABELLED) {
            return what
                    + " has value labels, so it is text where a number is needed. To use its codes, list it in data.codes.";
        }
        if (node.type().isDate()) {
            return what + " is a " + node.type().word() + " where a number is needed. Use a part of it, as in year(d),"
                    + " or count days, as in datediff(d, '2020-01-01').";
        }
        if (node.kind == Expression.Kind.SQL && node.text.contains("||")) {
            return AmbiguityChecks.BARS;
        }
        return what + " is text where a number is needed."
                + (node.isInput()
                        ? " Compare it with text in single quotes or, if it should hold numbers, set data.types { \""
                                + node.text + "\" = number }."
                        : "");
    }

    static Expression signed(String sign, Expression value) {
        if (sign.equals("+")) {
            return requireNumber(value);
        }
        return value.kind == Expression.Kind.NUMBER && value.text.matches("[\\d.].*")
                ? Expression.number("-" + value.text)
                : Arithmetic.NEGATIVE.of(value);
    }

    static Expression binary(String sign, Expression left, Expression right, Scope scope) {
        AmbiguityChecks.operator(sign, left, right, scope);
        if (Comparisons.SIGNS.contains(sign)) {
            return Comparisons.of(sign, left, right, scope);
        }
        if (ROUNDED_DOWN.containsKey(sign)) {
            return Functions.formula(ROUNDED_DOWN.get(sign), List.of(left, right), scope.functions());
        }
        if (sign.equals("^")) {
            return Functions.call("pow", List.of(left, right), scope);
        }
        if (sign.equals("||") || Functions.isSqlText(left) || Functions.isSqlText(right)) {
            return sql(left, sign, right, scope);
        }
        if ((sign.equals("+") || sign.equals("-"))
                && (left.type().isDate() || right.type().isDate())) {
            return DateOperators.add(sign, left, right, scope);
        }
        return switch (sign) {
            case "+" -> Arithmetic.ADD.of(left, right);
            case "-" -> Arithmetic.SUBTRACT.of(left, right);
            case "*" -> Arithmetic.MULTIPLY.of(left, right);
            case "/" -> Arithmetic.DIVIDE.of(left, right);
            case "%" -> Arithmetic.MOD.of(left, right);
            case "div" -> Arithmetic.INT.of(Arithmetic.DIVIDE.of(left, right));
            default -> throw new IllegalArgumentException(sign);
        };
    }

    static Expression sql(Expression left, String sign, Expression right, Scope scope) {
        return scope.functions().sql(SqlFunctions.HOLE + " " + sign + " " + SqlFunctions.HOLE, List.of(left, right));
    }

    /** A value as text, spelled as it names a level. */
    public static Expression label(Expression node) {
        if (node.kind == Expression.Kind.NUMBER && node.text.matches("\\d+D?")) {
            return Expression.text(node.text.replace("D", ""));
        }
        return node.type() == ColumnType.TEXT
                ? node
                : new Expression(Expression.Kind.LABEL, ColumnType.TEXT, "", List.of(node));
    }

    static Expression isNull(Expression node) {
        return new Expression(Expression.Kind.IS_NULL, ColumnType.TRUTH, "", List.of(node));
    }

    /** As in SQL, a null condition takes the second branch. */
    static Expression choose(Expression condition, Expression then, Expression otherwise) {
        requireNumber(condition);
        // Beside a number, Excel's "" stands for a missing one.
        if (then.equals(Expression.EMPTY_TEXT) && otherwise.type().isNumeric()) {
            return choose(condition, Expression.NULL, otherwise);
        }
        if (otherwise.equals(Expression.EMPTY_TEXT) && then.type().isNumeric()) {
            return choose(condition, then, Expression.NULL);
        }
        ColumnType type = then.equals(Expression.NULL) ? otherwise.type() : then.type();
        if (type == ColumnType.LABELLED || (type != otherwise.type() && !otherwise.equals(Expression.NULL))) {
            type = type.isNumeric() && otherwise.type().isNumeric() ? ColumnType.NUMBER : ColumnType.TEXT;
        }
        if (isCodeOf(then, otherwise) || isCodeOf(otherwise, then)) {
            throw new InputException(notNumber(then.type() == ColumnType.LABELLED ? then : otherwise));
        }
        return new Expression(Expression.Kind.IF, type, "", List.of(condition, then, otherwise));
    }

    /** A number beside a labelled column is meant as one of its codes, and would silently become a level. */
    private static boolean isCodeOf(Expression number, Expression labelled) {
        return labelled.type() == ColumnType.LABELLED && number.type().isNumeric() && !number.equals(Expression.NULL);
    }

    /** The result of the first condition that holds, or else the one extra result; as a balanced tree. */
    static Expression first(List<Expression> conditions, List<Expression> results) {
        int half = results.size() / 2;
        return half == 0
                ? results.get(0)
                : choose(
                        join(conditions.subList(0, half), Arithmetic.OR::of),
                        first(conditions.subList(0, half - 1), results.subList(0, half)),
                        first(conditions.subList(half, conditions.size()), results.subList(half, results.size())));
    }

    static Expression coalesce(Expression first, Expression second) {
        return choose(isNull(first), second, first);
    }

    /** Joins nodes as a balanced tree, so that a long list does not make a deep one. */
    static Expression join(List<Expression> nodes, BiFunction<Expression, Expression, Expression> pair) {
        int half = nodes.size() / 2;
        return half == 0
                ? nodes.get(0)
                : pair.apply(join(nodes.subList(0, half), pair), join(nodes.subList(half, nodes.size()), pair));
    }
}

package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Labels;
import java.util.List;

/**
 * Finds what is valid in Spark SQL but means something else in Stata, R, Python or Excel. Where nobody could want SQL's
 * meaning, the expression is refused. Otherwise it keeps that meaning, with a warning if some row tells the two apart.
 */
final class AmbiguityChecks {
    static final String BARS = "|| joins text, as concat(a, b) does. For either of two conditions, write 'or'.";

    private AmbiguityChecks() {}

    /** The operands of {@code and} or {@code or}. A sign such as {@code &} also joins text in Excel. */
    static void junction(List<Expression> operands, boolean bySign, Scope scope) {
        if (operands.size() == 1 || scope.subject() == Scope.Subject.ARGUMENTS) {
            return;
        }
        String advice =
                "Each side of 'and' or 'or' must be a whole condition, as in \"x = 1 or x = 2\", \"x in (1, 2)\""
                        + " or \"x != 0 and y > 1\"." + (bySign ? " To join text, write concat(a, b)." : "");
        for (Expression operand : operands) {
            if (operand.type() == ColumnType.TRUTH || operand.equals(Expression.NULL)) {
                continue;
            }
            if (operand.isConstant() || operand.type() == ColumnType.TEXT) {
                throw new InputException(advice);
            }
            String message = "A number other than 0 or 1 stands for true. " + advice;
            Expression other = Functions.formula("a not in (0, 1)", operand);
            if (bySign) {
                scope.refuseWhere(other, message);
            } else {
                scope.warnWhere(other, message);
            }
        }
    }

    static void operator(String sign, Expression left, Expression right, Scope scope) {
        if (scope.subject() == Scope.Subject.ARGUMENTS) {
            return;
        }
        if (sign.equals("||")) {
            concatenation(left, right, scope);
        } else if (sign.equals("%")) {
            remainder(left, right, scope);
        } else if (Comparisons.SIGNS.contains(sign) && !sign.equals("<=>")) {
            comparison(left, right, scope);
            comparison(right, left, scope);
        }
    }

    static void call(String name, List<Expression> arguments, Scope scope) {
        if (arguments.isEmpty() || scope.subject() == Scope.Subject.ARGUMENTS) {
            return;
        }
        Expression first = arguments.get(0);
        Expression last = arguments.get(arguments.size() - 1);
        if (arguments.stream().allMatch(Expression::isConstant)) {
            quotedName(first, scope);
        }
        switch (name + "/" + arguments.size()) {
            case "log/2" -> {
                if (last.isConstant() || !first.isConstant()) {
                    scope.warn("log(a, b) is the logarithm of b to the base a, as in SQL, while R, Python and Excel put"
                            + " the base last. Write log10(x), log2(x) or ln(x) / ln(base).");
                }
            }
            case "round/2", "bround/2" -> places(last, scope);
            case "floor/2", "ceil/2", "ceiling/2" -> {
                places(last, scope);
                scope.warn("The second argument of " + name + " counts decimal places, as in SQL, while in Excel it is"
                        + " a multiple. For a multiple of 5, write 5 * " + name + "(x / 5).");
            }
            case "datediff/3" ->
                throw new InputException("Write datediff(later, earlier) for the days between two dates.");
            case "year/1", "quarter/1", "month/1", "day/1", "datediff/2" -> {
                if (first.type().isNumeric()) {
                    throw new InputException(DateOperators.NUMBER_AS_DATE);
                }
            }
            case "mod/2" -> remainder(first, last, scope);
            case "substr/3", "substring/3" -> substring(arguments, scope);
            case "to_date/2", "to_timestamp/2", "unix_timestamp/2", "date_format/2", "date/2" -> datePattern(last);
            default -> {}
        }
    }

    /** In standard SQL, double quotes surround a column's name. */
    static void quotedName(Expression node, Scope scope) {
        if (node.kind == Expression.Kind.TEXT && scope.isColumn().test(node.text)) {
            throw new InputException(Labels.quoted(node.text) + " in quotes is text, and not the column. Write `"
                    + node.text + "` in backticks.");
        }
    }

    private static void comparison(Expression one, Expression other, Scope scope) {
        if (one.equals(Expression.NULL)) {
            throw new InputException("A comparison with null is never true. " + ForeignSpellings.MISSING);
        }
        if (other.isConstant()) {
            quotedName(one, scope);
        }
        if (one.type() == ColumnType.TRUTH && other.type() == ColumnType.NUMBER && other.isConstant()) {
            scope.refuseWhere(Functions.formula("a < 0 or a > 1", other), Comparisons.CHAINED);
        }
    }

    private static void concatenation(Expression left, Expression right, Scope scope) {
        if (left.type() == ColumnType.TRUTH
                || right.type() == ColumnType.TRUTH
                || (left.isConstant() && right.isConstant())) {
            throw new InputException(BARS);
        }
        if (isNumber(left) && isNumber(right)) {
            scope.warnWhere(Functions.formula("a in (0, 1) and b in (0, 1)", left, right), BARS);
        }
    }

    private static void remainder(Expression dividend, Expression divisor, Scope scope) {
        if (isNumber(dividend) && isNumber(divisor)) {
            scope.warnWhere(
                    Functions.formula("(a % b) * b < 0", dividend, divisor),
                    "A remainder has the sign of the number divided, as in SQL, so that mod(-1, 4) is -1. For the 3 of"
                            + " Stata, R, Python and Excel, write a %% b. For SQL's, write a - b * int(a / b).");
        }
    }

    private static void places(Expression places, Scope scope) {
        if (isNumber(places)) {
            String message = "The second argument counts decimal places, while in Stata and Excel it may be a unit."
                    + " Write round(x, 1) for tenths, round(x, -1) for tens, or 5 * round(x / 5).";
            scope.refuseWhere(Functions.formula("a != int(a)", places), message);
            scope.warnWhere(Functions.formula("a >= 10", places), message);
        }
    }

    /** The length runs past the end of the text, where the same number as a last position would not. */
    private static void substring(List<Expression> arguments, Scope scope) {
        Expression start = arguments.get(1);
        Expression length = arguments.get(2);
        if (isNumber(start)
                && start.isConstant()
                && isNumber(length)
                && length.isConstant()
                && Evaluator.constant(Functions.formula("a > 1 and b >= a", start, length))
                        .holds(0)) {
            scope.warnWhere(
                    Functions.formula("length(a) between c and b + c - 2", arguments, scope.functions()),
                    "The third argument of substr is a length, while in R it is the last position, and here it runs past"
                            + " the end of the text. For the fifth and sixth characters, write substr(x, 5, 2).");
        }
    }

    /** In Spark's patterns mm is minutes, so that dd/mm/yyyy would put every date in January. */
    private static void datePattern(Expression pattern) {
        String letters = pattern.kind == Expression.Kind.TEXT ? pattern.text.replaceAll("'[^']*'", "") : "";
        boolean minutes = letters.matches("(?=.*[dy])[^MHhKk]*m[^MHhKk]*");
        if (minutes || letters.matches(".*(%\\p{L}|Y|D.*M|M.*D).*")) {
            throw new InputException(Labels.quoted(pattern.text) + " is not a pattern of Spark SQL's, in which d is the"
                    + " day, M the month, yyyy the year and mm the minutes. Write, say, to_date(x, 'd/M/yyyy').");
        }
    }

    private static boolean isNumber(Expression node) {
        return !node.isFactor();
    }
}

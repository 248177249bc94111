package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Dates;
import dev.flypaper.column.Labels;
import java.util.List;
import java.util.regex.Pattern;

/** Compares and subtracts dates and timestamps by their number of days, and never by their spelling. */
public final class DateOperators {
    static final String NUMBER_AS_DATE =
            "A number is not a date. Convert it with to_date(x, 'yyyyMMdd'), make_date(year,"
                    + " month, day) or, for Stata's count of days, date '1960-01-01' + x.";

    private static final String MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\\p{L}*\\.?";

    /** Spellings of a day, and those of a month that do not sort as text. */
    private static final Pattern DATE =
            Pattern.compile("(?s)\\s*(\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/]\\d\\d?[-/]\\d\\d(\\d\\d)?"
                    + "|(\\d\\d?\\.\\d\\d?\\.|\\d\\d?[-/])\\d{4}|\\d{4}([-/]\\d|m\\d\\d?)"
                    + "|(?i:(\\d\\d?[- ]?)?" + MONTH + "[- ,]*(\\d\\d?,? )?\\d\\d(\\d\\d)?))([ T].*)?");

    private DateOperators() {}

    /** The refusal of text in quotes where a date is needed. */
    public static InputException notDate(String text) {
        return new InputException(
                Labels.quoted(text) + " is not a date as ISO 8601 writes it. Write the year, month and"
                        + " day, as in '2020-03-01' or '2020-03-01 14:30:00'.");
    }

    static boolean looksLikeDate(Expression node) {
        return node.kind == Expression.Kind.TEXT && DATE.matcher(node.text).matches();
    }

    /** Text in quotes, cast to one of SQL's types of date. One with a time zone is left to Spark. */
    static Expression cast(String text, String type, Scope scope) {
        if (text.matches("\\d{4}-.*:\\d\\d(\\.\\d+)?\\s*[-+A-Y].*")) {
            return scope.functions()
                    .sql("CAST(" + SqlFunctions.HOLE + " AS " + type + ")", List.of(Expression.text(text)));
        }
        String iso = literal(text, true).text;
        return literal(
                type.equals("date") ? iso.split("[ T]", -1)[0] : iso + (iso.contains(":") ? "" : " 00:00:00"), false);
    }

    /**
     * Being before a year, a month or a day means being before its start. Being equal to it or after it could refer to
     * its start or to the whole of it, which is refused: for a day, only if a timestamp falls within it.
     */
    static Expression compare(Arithmetic test, Expression left, Expression right, Scope scope) {
        Expression first = left.kind == Expression.Kind.TEXT ? literal(left.text, false) : left;
        Expression second = right.kind == Expression.Kind.TEXT ? literal(right.text, test == Arithmetic.LESS) : right;
        Expression a = days(first, scope);
        Expression b = days(second, scope);
        if ((first.type() == ColumnType.DATE) != (second.type() == ColumnType.DATE)
                && (test == Arithmetic.EQUAL || first.type() == ColumnType.DATE)) {
            scope.refuseWhere(
                    Functions.formula(
                            "a != b and floor(a) = floor(b) and "
                                    + (first.type() == ColumnType.DATE ? "b > a" : "a > b"),
                            a,
                            b),
                    "A timestamp falls within the day that it is compared with, which could mean the whole day or its"
                            + " first moment. Write date(t) <= '2020-03-01' for the one, or t <= '2020-03-01 00:00' for the other.");
        }
        return test.of(a, b);
    }

    /** A date less a date is a number of days, and a whole number of days moves a date. */
    static Expression add(String sign, Expression left, Expression right, Scope scope) {
        Expression first = left.kind == Expression.Kind.TEXT ? literal(left.text, false) : left;
        Expression second = right.kind == Expression.Kind.TEXT ? literal(right.text, false) : right;
        if (first.type() == ColumnType.TIMESTAMP || second.type() == ColumnType.TIMESTAMP) {
            if (first.isColumn() || second.isColumn()) {
                throw new InputException("A timestamp has no unit to add or subtract in. Write date(t) for its day,"
                        + " unix_timestamp(t) for its seconds, or t + interval 1 hour.");
            }
            return Operators.sql(first, sign, second, scope);
        }
        if (sign.equals("-") && !first.type().isNumeric() && !second.type().isNumeric()) {
            return Arithmetic.SUBTRACT.of(days(first, scope), days(second, scope));
        }
        boolean swapped = sign.equals("+") && first.type().isNumeric();
        Expression amount = Operators.signed(sign, swapped ? first : second);
        scope.refuseWhere(Functions.formula("a != int(a)", amount), "A date moves by whole days. Round the number.");
        return Functions.call("date_add", List.of(swapped ? second : first, Arithmetic.INT.of(amount)), scope);
    }

    /** A year or a month stands for its first day, if that is allowed. */
    private static Expression literal(String text, boolean mayBePeriod) {
        String iso = Dates.padded(text);
        if (mayBePeriod && iso.matches("\\d{4}(-\\d\\d)?")) {
            iso = (iso + "-01-01").substring(0, 10);
        }
        ColumnType type = Dates.typeOf(iso);
        if (!type.isDate()) {
            throw notDate(text);
        }
        return new Expression(Expression.Kind.TEXT, type, iso, List.of());
    }

    private static Expression days(Expression node, Scope scope) {
        if (node.type().isNumeric()) {
            throw new InputException("A date cannot be compared with a number. Put a date in quotes, as in"
                    + " d >= '2020-03-01', or compare a part of it, as in year(d) >= 2020.");
        }
        if (node.kind == Expression.Kind.TEXT) {
            return Expression.number(Dates.days(node.text) + "D");
        }
        Expression days = new Expression(Expression.Kind.DAYS, ColumnType.NUMBER, "", List.of(node));
        if (!node.type().isDate()) {
            String message =
                    "Text that is used as a date must be written as 2020-03-01. Convert other spellings, as with"
                            + " to_date(x, 'd/M/yyyy'), and list words that mean no date in data.missing.";
            Expression unread = Functions.formula("a is null and b is not null", days, node);
            Expression numeral = Functions.formula("a between '0' and ':'", Operators.coalesce(node, Expression.NULL));
            scope.refuseWhere(Arithmetic.AND.of(unread, numeral), message);
            scope.warnWhere(unread, message);
        }
        return days;
    }
}

package dev.flypaper.io.text;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.flypaper.column.Labels;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What one cell's text could mean. One object is reused for cell after cell. */
public final class CellParser {
    public enum Kind {
        EMPTY,
        /** A word for a missing value, such as NA. */
        ABSENT,
        /** A number whichever sign marks decimals. */
        PLAIN,
        /** A number only with a decimal point. */
        POINT,
        /** A number only with a decimal comma. */
        COMMA,
        /** Such as 1,234 or 1.234: a number either way, but not the same one. */
        EITHER,
        TRUTH,
        WORD;

        boolean isNumber() {
            return this == PLAIN || this == POINT || this == COMMA || this == EITHER;
        }
    }

    /** The unit of a duration in a sheet. */
    static final String HOURS = "hours";

    private static final int EXACT_DIGITS = 15;
    private static final int LONGEST_NUMBER = 400;
    private static final Pattern ABSENT =
            Pattern.compile("(?i:na|n/a|#n/a|#na|<na>|-?nan|null|#null!)|\\.[a-z]?|\\\\N");
    private static final Pattern INFINITE = Pattern.compile("[-+\u2212]?(?:(?i:inf|infinity)|\u221e)");
    private static final String SPACE = "[ \u00a0\u202f\u2009]";
    private static final String CURRENCY = "(?:[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|CHF)";
    private static final Pattern DRESSED =
            Pattern.compile("(?<open>\\()?(?<sign>[-+\u2212\u2013])?(?:(?<before>" + CURRENCY + ")" + SPACE
                    + "*(?<inner>[-\u2212(])?)?(?<digits>[\\d.,](?:[\\d.,'\u2019 \u00a0\u202f\u2009]*[\\d.,])?)(?<exponent>[eE][-+\u2212]?\\d{1,3})?"
                    + SPACE + "*(?<after>%|" + CURRENCY + ")?(?<close>\\))?(?<trailing>-)?");
    private static final String GROUPS = "[1-9]\\d{0,2}(?:(?:" + SPACE + "|['\u2019])\\d{3})+";
    private static final Pattern WITH_POINT = Pattern.compile(
            "(?:\\d+|[1-9]\\d{0,2}(?:,\\d{3})+|[1-9]\\d?(?:,\\d\\d)+,\\d{3}|" + GROUPS + ")(?:\\.\\d*)?|\\.\\d+");
    private static final Pattern WITH_COMMA =
            Pattern.compile("(?:\\d+|[1-9]\\d{0,2}(?:\\.\\d{3})+|" + GROUPS + ")(?:,\\d+)?|,\\d+");

    Kind kind = Kind.EMPTY;

    /** A currency, a percent sign, {@link #HOURS} or nothing. */
    String unit = "";

    /** Whether it is a negative number in brackets, as accountants write it. */
    boolean bracketed;

    /** Whether its minus sign follows it, as in ledgers. The Census Bureau's 2,500- means "or less" instead. */
    boolean trailingMinus;

    /** Whether it is digits that a double would not keep: with a leading zero, or too many. */
    boolean spelled;

    /** For {@link Kind#EITHER}, whether the sign in it is a dot. */
    boolean dotted;

    /** Whether it has four or more digits in a row before any decimals. */
    boolean ungrouped;

    private double withPoint;
    private double withComma;

    /** The bytes of a long number, which is converted only if its value is wanted. */
    private byte @Nullable [] pending;

    private int from;
    private int to;

    double value(boolean decimalComma) {
        if (pending != null) {
            withPoint = parse(new String(pending, from, to - from, StandardCharsets.ISO_8859_1).replace(',', '.'));
            withComma = withPoint;
            pending = null;
        }
        return decimalComma ? withComma : withPoint;
    }

    public void set(Kind kind, double value) {
        this.kind = kind;
        withPoint = value;
        withComma = value;
        unit = "";
        bracketed = false;
        trailingMinus = false;
        spelled = false;
        ungrouped = false;
        pending = null;
    }

    public void setHours(double hours) {
        set(Kind.PLAIN, hours);
        unit = HOURS;
    }

    /** The quick way, for a sign, digits, one decimal sign and an exponent. False for anything else. */
    boolean read(byte[] bytes, int start, int end) {
        boolean negative = start < end && bytes[start] == '-';
        int first = negative ? start + 1 : start;
        int mark = -1;
        long mantissa = 0;
        int at = first;
        for (; at < end; at++) {
            int digit = bytes[at] - '0';
            if (digit >= 0 && digit <= 9) {
                mantissa = 10 * mantissa + digit;
            } else if (mark < 0 && (bytes[at] == '.' || bytes[at] == ',')) {
                mark = at;
            } else {
                break;
            }
        }
        int digits = at - first - (mark < 0 ? 0 : 1);
        if (digits == 0 || digits > LONGEST_NUMBER || mark == at - 1 || (at < end && !isExponent(bytes, at, end))) {
            return false;
        }
        int decimals = mark < 0 ? 0 : at - mark - 1;
        double whole = (double) (negative ? -mantissa : mantissa);
        boolean exact = at == end && digits <= EXACT_DIGITS;
        set(
                mark < 0 ? Kind.PLAIN : bytes[mark] == '.' ? Kind.POINT : Kind.COMMA,
                exact ? whole / Labels.powerOfTen(decimals) : 0);
        spelled = mark < 0 && at == end && (digits > EXACT_DIGITS || (digits > 1 && !negative && bytes[first] == '0'));
        ungrouped = digits - decimals > 3;
        if (!exact) {
            pending = bytes;
            from = start;
            to = end;
        } else if (decimals == 3 && digits > 3 && digits <= 6 && bytes[first] != '0') {
            dotted = kind == Kind.POINT;
            kind = Kind.EITHER;
            withComma = dotted ? whole : withComma;
            withPoint = dotted ? withPoint : whole;
        }
        return true;
    }

    /** Any text, already trimmed. */
    public void read(String text) {
        set(text.isEmpty() ? Kind.EMPTY : Kind.WORD, Double.NaN);
        if (text.isEmpty() || text.length() > LONGEST_NUMBER) {
            return;
        }
        if (text.chars().anyMatch(sign -> sign >= '0' && sign <= '9')) {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            if (!read(bytes, 0, bytes.length)) {
                undress(text);
            }
        } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            set(Kind.TRUTH, text.length() == 4 ? 1 : 0);
        } else if (text.length() <= 9 && ABSENT.matcher(text).matches()) {
            kind = Kind.ABSENT;
        } else if (text.length() <= 9 && INFINITE.matcher(text).matches()) {
            set(
                    Kind.PLAIN,
                    "-\u2212".indexOf(text.charAt(0)) >= 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
        }
    }

    private void undress(String text) {
        Matcher parts = DRESSED.matcher(text);
        if (!parts.matches()) {
            return;
        }
        String signs = group(parts, "open") + group(parts, "sign") + group(parts, "inner") + group(parts, "trailing");
        String before = group(parts, "before");
        String after = group(parts, "after");
        if (signs.length() > 1
                || signs.equals("(") != (parts.group("close") != null)
                || !(before.isEmpty() || after.isEmpty())) {
            return;
        }
        String digits = parts.group("digits");
        boolean point = WITH_POINT.matcher(digits).matches();
        boolean comma = WITH_COMMA.matcher(digits).matches();
        if (!point && !comma) {
            return;
        }
        // Moving the exponent keeps 7.1% the very double that 0.071 is.
        String exponent = group(parts, "exponent").replace('\u2212', '-');
        String scale = "e"
                + ((exponent.isEmpty() ? 0 : Integer.parseInt(exponent.substring(1))) - (after.equals("%") ? 2 : 0));
        String sign = signs.isEmpty() || signs.equals("+") ? "" : "-";
        withPoint = point ? parse(sign + digits.replaceAll("[^\\d.]", "") + scale) : Double.NaN;
        withComma = comma ? parse(sign + digits.replaceAll("[^\\d,]", "").replace(',', '.') + scale) : Double.NaN;
        dotted = digits.contains(".");
        if (point && comma && !exponent.isEmpty() && withPoint != withComma) {
            kind = dotted ? Kind.POINT : Kind.COMMA;
        } else if (point && comma) {
            kind = withPoint == withComma ? Kind.PLAIN : Kind.EITHER;
        } else {
            kind = point ? Kind.POINT : Kind.COMMA;
        }
        unit = before + after;
        bracketed = signs.equals("(");
        trailingMinus = parts.group("trailing") != null;
    }

    private static String group(Matcher parts, String name) {
        return Objects.requireNonNullElse(parts.group(name), "");
    }

    private static boolean isExponent(byte[] bytes, int start, int end) {
        int first = start + 1 < end && (bytes[start + 1] == '-' || bytes[start + 1] == '+') ? start + 2 : start + 1;
        boolean valid = (bytes[start] == 'e' || bytes[start] == 'E') && first < end && end - first <= 3;
        for (int at = first; valid && at < end; at++) {
            valid = bytes[at] >= '0' && bytes[at] <= '9';
        }
        return valid;
    }

    /** Jackson, which Spark ships, rounds as the JDK does, several times as quickly. */
    private static double parse(String number) {
        return NumberInput.parseDouble(number, true);
    }
}

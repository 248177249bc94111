package dev.flypaper.column;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the ISO 8601 text in which dates and timestamps are held. */
public final class Dates {
    private static final Pattern ISO =
            Pattern.compile("(\\d{4}|[-+]\\d{4,9})-(\\d\\d)-(\\d\\d)(?:[ T](\\d\\d:[\\d:.]+)Z?)?");
    private static final double NANOS_IN_A_DAY = 864e11;

    private Dates() {}

    /** The days since 1970-01-01, with the time as a fraction; NaN for text that is no ISO date or timestamp. */
    public static double days(String text) {
        Matcher iso = ISO.matcher(text);
        if (!iso.matches()) {
            return Double.NaN;
        }
        try {
            LocalDate date = LocalDate.of(
                    Integer.parseInt(iso.group(1)), Integer.parseInt(iso.group(2)), Integer.parseInt(iso.group(3)));
            long nanos =
                    iso.group(4) == null ? 0 : LocalTime.parse(iso.group(4)).toNanoOfDay();
            return (double) date.toEpochDay() + (double) nanos / NANOS_IN_A_DAY;
        } catch (DateTimeException e) {
            return Double.NaN;
        }
    }

    /** {@code DATE} or {@code TIMESTAMP} for ISO text, and otherwise {@code TEXT}. */
    public static ColumnType typeOf(String text) {
        if (Double.isNaN(days(text))) {
            return ColumnType.TEXT;
        }
        return text.indexOf(':') < 0 ? ColumnType.DATE : ColumnType.TIMESTAMP;
    }

    /** A date that starts with its year, such as 2020-3-1 or 2020/03/01, as ISO writes it. */
    public static String padded(String text) {
        return text.strip()
                .replaceFirst("^(\\d{4})[/.](\\d\\d?)[/.]", "$1-$2-")
                .replaceAll("(?<=[- T:])\\d(?!\\d)", "0$0");
    }
}

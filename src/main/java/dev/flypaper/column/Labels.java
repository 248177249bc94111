package dev.flypaper.column;

import dev.flypaper.message.MessageText;
import java.text.Normalizer;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** How values are named and ordered. Term names and resamples depend on this. */
public final class Labels {
    /** Whole numbers below this keep all their digits in a double. */
    public static final double EXACT = 1e15;

    private static final Pattern NUMERAL = Pattern.compile("[-+]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern CODE = Pattern.compile("0\\d+|-?\\d{16,}");
    private static final Pattern MARKS = Pattern.compile("[\\p{M}\\p{Cf}]");
    private static final Pattern GAPS = Pattern.compile("(?<!\\d)[\\s\\p{Z}._-]+|[\\s\\p{Z}._-]+(?!\\d)");
    private static final Pattern LAG = Pattern.compile("(?i)^([LFD]\\d*)\\.(?=[\\p{L}_][\\p{L}\\p{N}_]*$)");
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}\\p{Cf}]+");
    private static final double[] POWERS =
            DoubleStream.iterate(1, power -> power * 10).limit(23).toArray();

    private Labels() {}

    /** The same as {@link MessageText#label}, and quick for whole numbers. */
    public static String of(double value) {
        return Math.abs(value) < EXACT && value == Math.rint(value)
                ? Long.toString((long) value)
                : MessageText.label(value);
    }

    /** An ISO date, with the time unless it is midnight. */
    public static String of(LocalDateTime time) {
        String date = time.toLocalDate().toString();
        return time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? date
                : date + " " + DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    }

    /** Whether the text is a number as a program writes it. */
    public static boolean isNumeral(String text) {
        return NUMERAL.matcher(text).matches();
    }

    /** Whether the text is digits that a double would not keep: with a leading zero, or too many. */
    public static boolean isCode(String text) {
        return CODE.matcher(text).matches();
    }

    /** Exact, for exponents from 0 to 22. */
    public static double powerOfTen(int exponent) {
        return POWERS[exponent];
    }

    /** By code point, as Spark orders text. */
    public static int compare(String first, String second) {
        int shared = Math.min(first.length(), second.length());
        for (int i = 0; i < shared; i++) {
            if (first.charAt(i) != second.charAt(i)) {
                return Integer.compare(first.codePointAt(i), second.codePointAt(i));
            }
        }
        return Integer.compare(first.length(), second.length());
    }

    /** With each accent and its letter as one character, where macOS may have stored two. */
    public static String composed(String text) {
        return text.chars().allMatch(sign -> sign < 0x300) ? text : Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** What labels share when they differ only in case or spacing. */
    public static String likeness(String label) {
        String composed = Normalizer.normalize(label, Normalizer.Form.NFKC);
        return SPACES.matcher(composed).replaceAll("").toLowerCase(Locale.ROOT);
    }

    /**
     * What column names share when they differ only in case, accents, spaces, dots, hyphens or underscores. The dot of
     * a lag such as L.wage and the power in x² count, since lwage and x2 are other things.
     */
    static String outline(String name) {
        String kept = LAG.matcher(name).replaceFirst("$1:").replaceAll("[²³]", "^$0");
        String plain =
                MARKS.matcher(Normalizer.normalize(kept, Normalizer.Form.NFKD)).replaceAll("");
        return GAPS.matcher(plain).replaceAll("").replaceAll("[\\s._-]", "_").toLowerCase(Locale.ROOT);
    }

    /** A value in quotes, cut short and on one line, for a message. */
    public static String quoted(String value) {
        String shown = value.length() > 60 ? value.substring(0, 57) + "..." : value;
        return "'" + shown.replaceAll("\\p{Cntrl}", " ") + "'";
    }
}

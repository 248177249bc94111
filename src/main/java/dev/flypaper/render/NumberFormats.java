package dev.flypaper.render;

import dev.flypaper.message.MessageText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;

/** Numbers and labels as people read them. What does not exist is blank. */
public final class NumberFormats {

    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

    private NumberFormats() {}

    public static String number(double value) {
        return Double.isFinite(value) ? MessageText.rounded(value) : "";
    }

    public static String decimals(double value, int places) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + places + "f", value) : "";
    }

    public static String pValue(double p) {
        return p < 0.0005 ? "<0.001" : decimals(p, 3);
    }

    public static String interval(double low, double high) {
        DoubleFunction<String> end = value -> Double.isFinite(value) ? number(value) : "unbounded";
        return Double.isFinite(low) || Double.isFinite(high) ? "[" + end.apply(low) + ", " + end.apply(high) + "]" : "";
    }

    /** Cut short where length must be bounded. */
    public static String label(String text) {
        return clip(text, 200);
    }

    public static String message(String text) {
        return clip(text, 1500);
    }

    /** To this many digits, for a chart's data. */
    public static Number shortened(double value, int digits) {
        return Double.isFinite(value) ? BigDecimal.valueOf(value).round(new MathContext(digits)) : value;
    }

    public static String clip(String text, int most) {
        return text.length() <= most
                ? text
                : text.substring(0, Character.isHighSurrogate(text.charAt(most - 1)) ? most - 1 : most) + "…";
    }

    /** With a space for each line break or other control character. */
    public static String oneLine(String text) {
        return CONTROL.matcher(text).replaceAll(" ");
    }
}

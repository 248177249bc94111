package dev.flypaper.render;

import dev.flypaper.message.MessageText;
import java.util.Locale;

/** Numbers and labels as people read them. What does not exist is blank. */
final class NumberFormats {
    /** The most characters of a label, and of a message, where length must be bounded. */
    static final int LABEL = 200;

    static final int MESSAGE = 1500;

    private NumberFormats() {}

    static String number(double value) {
        return Double.isFinite(value) ? MessageText.rounded(value) : "";
    }

    static String decimals(double value, int places) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + places + "f", value) : "";
    }

    static String whole(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    static String pValue(double p) {
        return p < 0.0005 ? "<0.001" : decimals(p, 3);
    }

    static String interval(double low, double high) {
        return Double.isFinite(low) && Double.isFinite(high) ? "[" + number(low) + ", " + number(high) + "]" : "";
    }

    static String clip(String text, int most) {
        return text.length() <= most
                ? text
                : text.substring(0, Character.isHighSurrogate(text.charAt(most - 1)) ? most - 1 : most) + "…";
    }

    /** With a space for each line break or other control character. */
    static String oneLine(String text) {
        StringBuilder line = new StringBuilder(text);
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            if (Character.isISOControl(c) || c == 0x2028 || c == 0x2029) {
                line.setCharAt(i, ' ');
            }
        }
        return line.toString();
    }
}

package dev.flypaper.message;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Wording that messages share. */
public final class MessageText {
    private static final int MOST_LISTED = 20;

    private MessageText() {}

    /** A sentence with a leading space that suggests the nearest candidate, or nothing when none is near. */
    public static String suggestion(String given, Collection<String> candidates) {
        String lower = given.toLowerCase(Locale.ROOT);
        return candidates.stream()
                .min(Comparator.comparingInt(candidate -> distance(lower, candidate)))
                .filter(best -> distance(lower, best) <= Math.max(2, given.length() / 2))
                .map(best -> " Did you mean '" + best + "'?")
                .orElse("");
    }

    /** The suggestion, then everything that is allowed. */
    public static String choices(String given, Collection<String> allowed) {
        return suggestion(given, allowed) + " Allowed: " + list(allowed) + ".";
    }

    /** Joined by commas, and cut short when long. */
    public static String list(Collection<String> items) {
        return list(items, MOST_LISTED);
    }

    public static String list(Collection<String> items, int most) {
        String shown = items.stream().limit(most).collect(Collectors.joining(", "));
        return items.size() > most ? shown + " and " + (items.size() - most) + " more" : shown;
    }

    /** "1 row" or "2,000 rows". */
    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** A number as it stands in a name: 2008 and not 2008.0. Term names depend on this. */
    public static String label(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }

    /** A number to four significant digits, for people to read. */
    public static String rounded(double value) {
        double size = Math.abs(value);
        if (size == 0 || !Double.isFinite(value)) {
            return label(value);
        }
        if (size < 1e-4 || size >= 1e9) {
            return String.format(Locale.ROOT, "%.3e", value);
        }
        return String.format(Locale.ROOT, size >= 999.95 ? "%.0f" : "%.4g", value);
    }

    /** Levenshtein's edit distance. */
    private static int distance(String lower, String candidate) {
        String other = candidate.toLowerCase(Locale.ROOT);
        int[] previous = IntStream.rangeClosed(0, other.length()).toArray();
        for (int i = 1; i <= lower.length(); i++) {
            int[] current = new int[previous.length];
            current[0] = i;
            for (int j = 1; j < current.length; j++) {
                int substitute = previous[j - 1] + (lower.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1);
                current[j] = Math.min(substitute, 1 + Math.min(previous[j], current[j - 1]));
            }
            previous = current;
        }
        return previous[other.length()];
    }
}

package dev.flypaper.message;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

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
        return whole(count) + " " + noun + (count == 1 ? "" : "s");
    }

    public static String whole(Number count) {
        return String.format(Locale.ROOT, "%,d", count.longValue());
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

    private static int distance(String lower, String candidate) {
        return LevenshteinDistance.getDefaultInstance().apply(lower, candidate.toLowerCase(Locale.ROOT));
    }
}

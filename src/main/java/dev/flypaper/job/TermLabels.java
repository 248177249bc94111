package dev.flypaper.job;

import dev.flypaper.design.Design;
import dev.flypaper.model.ModelSpec;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Names as a paper would print them. The job's labels come first, for a whole term or for any name within it.
 *
 * @param phrases those of {@link ModelSpec#phrases}
 */
public record TermLabels(Map<String, String> own, Map<String, String> phrases) {
    private static final Map<String, String> COMMON = Map.of("derived:", "%s", "ame:", "Marginal effect: %s");
    private static final Pattern NAME = Pattern.compile("`([^`]*)`|[\\p{L}_][\\p{L}\\p{N}_.]*");
    private static final Pattern DUMMY = Pattern.compile("(?s)([^=<>!]*[^=<>! ])=([^= ].*)");

    public String of(String term) {
        String whole = own.getOrDefault(term, phrases.get(term));
        if (whole != null) {
            return whole;
        }
        int colon = term.indexOf(':') + 1;
        String prefix = term.substring(0, colon);
        String template = colon == 0
                ? "%s"
                : phrases.getOrDefault(
                        prefix, COMMON.getOrDefault(prefix, name(prefix.substring(0, colon - 1)) + ": %s"));
        String rest = term.substring(colon);
        String label = template.replace(
                "%s",
                own.getOrDefault(
                        rest, Stream.of(rest.split(":", -1)).map(this::name).collect(Collectors.joining(", "))));
        return template.equals("%s") && own.containsKey(rest) ? label : capitalized(label);
    }

    /** Of a column, an expression, a dummy or a product of those. */
    public String name(String written) {
        if (own.containsKey(written) || written.equals(Design.INTERCEPT)) {
            return own.getOrDefault(written, "constant");
        }
        if (written.contains(" * ")) {
            return Stream.of(written.split(" \\* ", -1)).map(this::name).collect(Collectors.joining(" × "));
        }
        Matcher dummy = DUMMY.matcher(written);
        if (dummy.matches()) {
            return name(dummy.group(1)) + " = " + dummy.group(2).replace('_', ' ');
        }
        return NAME.matcher(written.replaceAll("\\s*\\^\\s*2(?![\\d.])", "²")).replaceAll(word -> {
            String column = word.group(1) == null ? word.group() : word.group(1);
            return Matcher.quoteReplacement(own.getOrDefault(column, column.replace('_', ' ')));
        });
    }

    /** A function's name stays as it is. */
    public static String capitalized(String text) {
        return text.matches("(?s)\\w+\\(.*|\\p{IsGreek}.*") ? text : StringUtils.capitalize(text);
    }
}

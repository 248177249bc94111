package dev.flypaper.job;

import dev.flypaper.model.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The {@code table} block, which shapes the table for a paper.
 *
 * @param terms names or patterns with *, in the order wanted; empty for the default
 * @param labels by term, or by the name of a column or an axis
 * @param digits decimal places; empty to suit each row
 */
public record TableOptions(
        List<String> terms, Map<String, String> labels, OptionalInt digits, boolean intervals, boolean stars) {
    /** From the settings of a whole job. */
    public static TableOptions of(Settings job) {
        Settings table = job.block("table");
        table.allow("terms", "labels", "digits", "show", "stars");
        Map<String, String> labels = new HashMap<>();
        addLabels(table.block("labels"), "", labels);
        return new TableOptions(
                table.distinctTexts("terms"),
                labels,
                table.has("digits") ? OptionalInt.of((int) table.whole("digits", 3, 0, 12)) : OptionalInt.empty(),
                table.choice("show", List.of("errors", "intervals")).equals("intervals"),
                table.flag("stars"));
    }

    /** HOCON has turned an unquoted name with dots into nested blocks. */
    private static void addLabels(Settings block, String prefix, Map<String, String> labels) {
        for (String key : block.keys()) {
            if (block.isBlock(key)) {
                addLabels(block.block(key), prefix + key + ".", labels);
            } else {
                labels.put(prefix + key, block.text(key));
            }
        }
    }

    /** Those of some terms that an entry stands for. A term's own name wins over a pattern, since it may hold a * itself. */
    public static List<String> matches(String entry, List<String> terms) {
        Optional<String> exact =
                Stream.of(entry, "derived:" + entry).filter(terms::contains).findFirst();
        Pattern pattern = Pattern.compile(
                Stream.of(entry.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining(".*")),
                Pattern.DOTALL);
        return exact.map(List::of)
                .orElseGet(
                        () -> terms.stream().filter(pattern.asMatchPredicate()).toList());
    }
}

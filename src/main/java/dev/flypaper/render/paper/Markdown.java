package dev.flypaper.render.paper;

import dev.flypaper.numeric.Concat;
import dev.flypaper.render.Comparison;
import dev.flypaper.render.NumberFormats;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Sets the regression table as a pipe table, which GitHub, Pandoc and Quarto read. */
public final class Markdown {
    /** What starts emphasis, code, a link, HTML, an entity, mathematics, a citation or a cell, in any of them. */
    private static final Pattern SPECIAL = Pattern.compile("[\\\\`*_{}\\[\\]<>|&$~^@#]");

    private Markdown() {}

    public static String of(Comparison table) {
        StringBuilder text = new StringBuilder();
        if (!table.panels().isEmpty()) {
            List<List<String>> rows = Comparison.text(
                            Concat.join(table.head(), table.body(), table.foot()), Markdown::escape)
                    .aligned();
            List<String> rules = rows.get(0).stream()
                    .map(cell -> "-".repeat(cell.length() + 1))
                    .toList();
            Function<List<String>, String> line = row -> "| " + String.join(" | ", row) + " |\n";
            text.append(line.apply(rows.get(0)))
                    .append("|:" + rules.get(0) + "|" + String.join(":|", rules.subList(1, rules.size())) + ":|\n");
            rows.stream().skip(1).map(line).forEach(text::append);
        }
        // Pandoc would take a note's "(a)" for the start of a list.
        table.notes()
                .forEach(note -> text.append(note.startsWith("(") ? "\n\\" : "\n")
                        .append(escape(note))
                        .append('\n'));
        return text.toString();
    }

    public static String escape(String label) {
        return SPECIAL.matcher(NumberFormats.oneLine(label)).replaceAll("\\\\$0");
    }
}

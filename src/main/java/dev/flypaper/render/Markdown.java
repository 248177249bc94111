package dev.flypaper.render;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sets the regression table as a pipe table, which GitHub, Pandoc and Quarto read. */
final class Markdown {
    /** What starts emphasis, code, a link, HTML, an entity, mathematics, a citation or a cell, in any of them. */
    private static final String SPECIAL = "\\`*_{}[]<>|&$~^@#";

    private Markdown() {}

    static String of(Comparison table) {
        List<List<String>> rows = new ArrayList<>();
        if (table.columns() > 0) {
            Stream.of(table.head(), table.body(), table.foot())
                    .flatMap(List::stream)
                    .forEach(entry -> rows.add(cells(entry)));
        }
        int[] widths = IntStream.rangeClosed(0, table.columns())
                .map(j -> rows.stream().mapToInt(row -> row.get(j).length()).reduce(3, Math::max))
                .toArray();
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < rows.size(); i++) {
            for (int j = 0; j < widths.length; j++) {
                String cell = rows.get(i).get(j);
                String padding = " ".repeat(widths[j] - cell.length());
                text.append("| ")
                        .append(j == 0 ? cell + padding : padding + cell)
                        .append(' ');
            }
            text.append("|\n");
            if (i == 0) {
                for (int j = 0; j < widths.length; j++) {
                    String rule = "-".repeat(widths[j] + 1);
                    text.append('|').append(j == 0 ? ":" + rule : rule + ":");
                }
                text.append("|\n");
            }
        }
        // Pandoc would take a note's "(a)" for the start of a list.
        table.notes()
                .forEach(note -> text.append(note.startsWith("(") ? "\n\\" : "\n")
                        .append(escape(note))
                        .append('\n'));
        return text.toString();
    }

    static String escape(String label) {
        StringBuilder text = new StringBuilder();
        for (char c : NumberFormats.oneLine(label).toCharArray()) {
            text.append(SPECIAL.indexOf(c) >= 0 ? "\\" : "").append(c);
        }
        return text.toString();
    }

    private static List<String> cells(Comparison.Entry entry) {
        return Stream.concat(
                        Stream.of(entry.label()),
                        entry.cells().stream()
                                .map(cell -> cell.text() + (cell.mark().isEmpty() ? "" : " (" + cell.mark() + ")")))
                .map(Markdown::escape)
                .toList();
    }
}

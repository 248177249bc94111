package dev.flypaper.cli;

import dev.flypaper.message.MessageText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Columns of text: the first aligned left, the rest right, and a rule under the first row. */
final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();

    TextTable add(List<String> row) {
        rows.add(row);
        return this;
    }

    TextTable add(String... row) {
        return add(List.of(row));
    }

    /** Blank for what does not exist. */
    static String number(double value) {
        return Double.isFinite(value) ? MessageText.rounded(value) : "";
    }

    static String decimals(double value, int places) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + places + "f", value) : "";
    }

    /** Leaves out a column that holds nothing but its heading. */
    void print(Terminal terminal) {
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(j -> rows.stream().skip(1).allMatch(row -> row.get(j).isEmpty())
                        ? 0
                        : rows.stream()
                                .mapToInt(row -> row.get(j).length())
                                .max()
                                .orElse(0))
                .toArray();
        for (int i = 0; i < rows.size(); i++) {
            StringJoiner line = new StringJoiner("  ");
            for (int j = 0; j < widths.length; j++) {
                if (widths[j] > 0) {
                    line.add(String.format(
                            "%" + (j == 0 ? "-" : "") + widths[j] + "s",
                            rows.get(i).get(j)));
                }
            }
            terminal.print(line.toString().stripTrailing());
            if (i == 0) {
                terminal.print("-".repeat(line.length()));
            }
        }
    }
}

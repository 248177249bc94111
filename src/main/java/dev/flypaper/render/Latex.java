package dev.flypaper.render;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Sets the regression table for {@code \input}. It needs the booktabs package and no other. */
final class Latex {
    /** As many as fit across a page. More go into further tabulars. */
    private static final int MOST_COLUMNS = 6;

    private static final Pattern EXPONENT = Pattern.compile("e\\+?(-?)0*(\\d+)");

    private Latex() {}

    static String of(Comparison table) {
        StringBuilder tex = new StringBuilder("% Written by Flypaper. Needs \\usepackage{booktabs}.\n");
        for (int from = 0; from < table.columns(); from += MOST_COLUMNS) {
            int to = Math.min(table.columns(), from + MOST_COLUMNS);
            tex.append(from == 0 ? "" : "\\par\\bigskip\n")
                    .append("\\begin{tabular}{l" + "c".repeat(to - from) + "}\n\\toprule\n")
                    .append(rows(table.head(), from, to, Latex::escape))
                    .append("\\midrule\n")
                    .append(rows(table.body(), from, to, Latex::number))
                    .append("\\midrule\n")
                    .append(rows(table.foot(), from, to, Latex::number))
                    .append("\\bottomrule\n\\end{tabular}\n");
        }
        return tex + "\\par\\smallskip\n{\\footnotesize\n"
                + table.notes().stream().map(note -> escape(note) + "\\par\n").collect(Collectors.joining()) + "}\n";
    }

    static String escape(String label) {
        StringBuilder tex = new StringBuilder();
        char previous = ' ';
        for (char c : NumberFormats.oneLine(label).toCharArray()) {
            switch (c) {
                case '#', '$', '%', '&', '_', '{', '}' -> tex.append('\\').append(c);
                case '\\' -> tex.append("\\textbackslash{}");
                case '^' -> tex.append("\\textasciicircum{}");
                case '~' -> tex.append("\\textasciitilde{}");
                case '<' -> tex.append("\\textless{}");
                case '>' -> tex.append("\\textgreater{}");
                case '|' -> tex.append("\\textbar{}");
                case '`' -> tex.append("\\textasciigrave{}");
                // After the end of a row or a rule, these would be read as its options.
                case '[', '*' -> tex.append('{').append(c).append('}');
                // Two of these would join into a ligature.
                case '-', '\'', ',' -> tex.append(previous == c ? "{}" : "").append(c);
                default -> tex.append(c);
            }
            previous = c;
        }
        return tex.toString();
    }

    /** Of the program's own numbers and words, with a true minus sign and power of ten. */
    private static String number(String text) {
        Matcher exponent = EXPONENT.matcher(text);
        return exponent.find() ? "$" + exponent.replaceFirst("\\\\times10^{$1$2}") + "$" : text.replace("-", "$-$");
    }

    private static String rows(List<Comparison.Entry> entries, int from, int to, UnaryOperator<String> format) {
        StringBuilder tex = new StringBuilder();
        for (Comparison.Entry entry : entries) {
            tex.append(escape(entry.label()));
            for (Comparison.Cell cell : entry.cells().subList(from, to)) {
                tex.append(" & ")
                        .append(format.apply(cell.text()))
                        .append(cell.mark().isEmpty() ? "" : "\\textsuperscript{" + cell.mark() + "}");
            }
            tex.append(" \\\\\n");
        }
        return tex.toString();
    }
}

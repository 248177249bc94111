package dev.flypaper.render.paper;

import dev.flypaper.render.Comparison;
import dev.flypaper.render.NumberFormats;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Sets the regression table for {@code \input}. It needs the booktabs package and no other. */
public final class Latex {

    private static final Pattern EXPONENT = Pattern.compile("e\\+?(-?)0*(\\d+)");

    private Latex() {}

    public static String of(Comparison table) {
        String tabulars = table.panels().stream().map(Latex::tabular).collect(Collectors.joining("\\par\\bigskip\n"));
        return "% Written by Flypaper. Needs \\usepackage{booktabs}.\n" + tabulars
                + "\\par\\smallskip\n{\\footnotesize\n"
                + table.notes().stream().map(note -> escape(note) + "\\par\n").collect(Collectors.joining()) + "}\n";
    }

    private static String tabular(Comparison panel) {
        return "\\begin{tabular}{l" + "c".repeat(panel.head().get(0).cells().size()) + "}\n\\toprule\n"
                + rows(panel.head(), Latex::escape) + "\\midrule\n" + rows(panel.body(), Latex::number) + "\\midrule\n"
                + rows(panel.foot(), Latex::number) + "\\bottomrule\n\\end{tabular}\n";
    }

    public static String escape(String label) {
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

    private static String rows(List<Comparison.TableLine> entries, UnaryOperator<String> format) {
        StringBuilder tex = new StringBuilder();
        for (Comparison.TableLine entry : entries) {
            tex.append(escape(entry.label()));
            for (Comparison.Cell cell : entry.cells()) {
                tex.append(" & ")
                        .append(format.apply(cell.text()))
                        .append(cell.mark().isEmpty() ? "" : "\\textsuperscript{" + cell.mark() + "}");
            }
            tex.append(" \\\\\n");
        }
        return tex.toString();
    }
}

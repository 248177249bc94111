package dev.flypaper.render.paper;

import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.render.Comparison;
import dev.flypaper.render.Comparison.Cell;
import dev.flypaper.render.Comparison.TableLine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Sets the regression table for {@code \input}, as tabulars that each fit the page of a plain article. It needs the booktabs package and
 * no other. Each specification has two columns, which meet at the decimal point. Lengths are in ems of the table's small type.
 */
public final class Latex {
    private static final double PAGE_WIDTH = 34.5;
    private static final int PAGE_LINES = 36;
    private static final double GAP = 1;
    private static final double LEAST_LABELS = 9.5;

    /** A heading that is wider than this, and than its numbers, wraps. */
    private static final double WIDE_HEADING = 5.5;

    private static final Pattern NUMBER = Pattern.compile("(\\(?-?\\d[\\d,]*)((?:\\.\\d+)?(?:e[-+]\\d+)?\\)?)(\\**)");
    private static final Pattern INTERVAL = Pattern.compile("\\[[-+\\d,.e∞ ]*]");

    private final Comparison panel;
    private final double[] widths;
    private final double labels;

    private Latex(Comparison panel) {
        this.panel = panel;
        widths = IntStream.range(0, panel.head().get(0).cells().size())
                .mapToDouble(column -> width(panel, column))
                .toArray();
        labels = Math.min(PAGE_WIDTH - Matrices.sum(widths) - GAP * widths.length, labelWidth(panel));
    }

    public static String of(Comparison table) {
        String tabulars = panels(table).stream()
                .flatMap(panel -> new Latex(panel).tabulars().stream())
                .collect(Collectors.joining("\\par\\bigskip\n"));
        String text = "\\begingroup\\small\\setlength{\\tabcolsep}{" + GAP / 2 + "em}\\setlength{\\parindent}{0pt}\n"
                + tabulars + "\\par\\nopagebreak\\smallskip\n\\footnotesize\\raggedright\n"
                + table.notes().stream()
                        .map(note -> LatexText.escape(note) + "\\par\n")
                        .collect(Collectors.joining()) + "\\endgroup\n";
        return "% Written by Flypaper. Needs \\usepackage{booktabs}.\n"
                + (tabulars.contains("\\bigskip")
                        ? "% It comes in parts, between which pages can break if it is not inside a float.\n"
                        : "")
                + (text.chars().anyMatch(c -> c > 127)
                        ? "% Some labels are not in the Latin script, and need XeLaTeX or LuaLaTeX with a font that has them.\n"
                        : "")
                + text;
    }

    /** As few as will do, with the columns shared out evenly. */
    private static List<Comparison> panels(Comparison table) {
        int count = table.head().get(0).cells().size();
        double[] widths = IntStream.range(0, count)
                .mapToDouble(column -> GAP + width(table, column))
                .toArray();
        double room = PAGE_WIDTH - Math.min(LEAST_LABELS, labelWidth(table));
        int each = IntStream.rangeClosed(1, count)
                .map(parts -> (count + parts - 1) / parts)
                .filter(size -> IntStream.iterate(0, from -> from < count, from -> from + size)
                        .allMatch(from -> Arrays.stream(widths, from, Math.min(count, from + size))
                                        .sum()
                                <= room))
                .findFirst()
                .orElse(1);
        return IntStream.iterate(0, from -> from < count, from -> from + each)
                .mapToObj(from -> withoutBlankTerms(table.columns(from, Math.min(count, from + each))))
                .toList();
    }

    /** Each term has two lines, of which the first holds its estimates. */
    private static Comparison withoutBlankTerms(Comparison panel) {
        List<TableLine> body = IntStream.range(0, panel.body().size())
                .filter(k -> panel.body().get(k - k % 2).cells().stream()
                        .anyMatch(cell -> !cell.plain().isEmpty()))
                .mapToObj(panel.body()::get)
                .toList();
        return new Comparison(panel.head(), body, panel.tests(), panel.foot(), panel.notes());
    }

    private static Stream<TableLine> lines(Comparison table) {
        return Concat.join(table.head(), table.body(), table.foot()).stream();
    }

    private static double labelWidth(Comparison table) {
        return lines(table)
                .mapToDouble(line -> LatexText.width(line.label()))
                .max()
                .orElse(0);
    }

    private static double width(Comparison table, int column) {
        double before = 0;
        double after = 0;
        double text = 0;
        Set<TableLine> aligned = new HashSet<>(table.body());
        for (TableLine line : lines(table).toList()) {
            Cell cell = line.cells().get(column);
            Matcher number = NUMBER.matcher(cell.text());
            double mark = 0.55 * cell.mark().length();
            if (number.matches() && aligned.contains(line)) {
                before = Math.max(before, LatexText.width(number.group(1)));
                after = Math.max(
                        after,
                        LatexText.width(number.group(2) + number.group(3))
                                + mark
                                + (number.group(2).contains("e") ? 1 : 0));
            } else {
                double whole = LatexText.width(cell.text());
                text = Math.max(
                        text,
                        mark
                                + (number.matches()
                                                || INTERVAL.matcher(cell.text()).matches()
                                        ? whole + StringUtils.countMatches(cell.text(), 'e')
                                        : Math.max(LatexText.leastWidth(cell.text()), Math.min(WIDE_HEADING, whole))));
            }
        }
        return Math.max(before + after, text);
    }

    private List<String> tabulars() {
        List<String> tabulars = new ArrayList<>();
        List<TableLine> part = new ArrayList<>();
        for (int from = 0; from < panel.body().size(); from += 2) {
            List<TableLine> term = panel.body().subList(from, from + 2);
            boolean last = from + 2 == panel.body().size();
            if (!part.isEmpty()
                    && height(Concat.join(panel.head(), part, term, last ? panel.foot() : List.of())) > PAGE_LINES) {
                tabulars.add(tabular(part, List.of()));
                part.clear();
            }
            part.addAll(term);
        }
        tabulars.add(tabular(part, panel.foot()));
        return tabulars;
    }

    /** In lines, allowing for those that wrap. */
    private double height(List<TableLine> lines) {
        return lines.stream()
                .mapToDouble(line -> IntStream.range(0, widths.length)
                        .mapToDouble(j -> wrapped(line.cells().get(j).text(), widths[j]))
                        .reduce(wrapped(line.label(), labels), Math::max))
                .sum();
    }

    private static double wrapped(String text, double width) {
        return LatexText.width(text) <= width ? 1 : Math.ceil(1.1 * LatexText.width(text) / width);
    }

    private String tabular(List<TableLine> body, List<TableLine> foot) {
        return "\\begin{tabular}{@{}p{" + ems(labels) + "}" + "r@{}l".repeat(widths.length) + "@{}}\n\\toprule\n"
                + rows(panel.head(), false) + "\\midrule\n" + rows(body, true)
                + (foot.isEmpty() ? "" : "\\midrule\n" + rows(foot, false)) + "\\bottomrule\n\\end{tabular}\n";
    }

    private String rows(List<TableLine> lines, boolean aligned) {
        StringBuilder tex = new StringBuilder();
        for (int k = 0; k < lines.size(); k++) {
            TableLine line = lines.get(k);
            // A term's label takes its two lines before it takes more.
            boolean twoLines = aligned && k % 2 == 0 && LatexText.width(line.label()) > labels;
            List<String> halves = twoLines ? halves(line.label()) : List.of(line.label(), "");
            tex.append(row(halves.get(0), line.cells(), aligned));
            if (twoLines) {
                tex.append(row(halves.get(1), lines.get(++k).cells(), true));
            }
        }
        return tex.toString();
    }

    private List<String> halves(String label) {
        int end = IntStream.range(1, label.length())
                .filter(at -> label.charAt(at) == ' ' && LatexText.width(label.substring(0, at)) <= labels)
                .max()
                .orElse(label.length());
        return List.of(label.substring(0, end), label.substring(end).strip());
    }

    private String row(String label, List<Cell> cells, boolean aligned) {
        String text = LatexText.escape(label);
        return (LatexText.width(label) > labels ? "\\raggedright " + text : text)
                + IntStream.range(0, cells.size())
                        .mapToObj(j -> " & " + cell(cells.get(j), widths[j], aligned))
                        .collect(Collectors.joining())
                + " \\\\\n";
    }

    private static String cell(Cell cell, double width, boolean aligned) {
        Matcher number = NUMBER.matcher(cell.text());
        String raised = (number.matches() ? number.group(3) : "") + cell.mark();
        String mark = raised.isEmpty() ? "" : "\\textsuperscript{" + raised + "}";
        if (number.matches() && aligned) {
            return number(number.group(1)) + "&" + number(number.group(2)) + mark;
        }
        boolean numeric = number.matches() || INTERVAL.matcher(cell.text()).matches();
        String text = (numeric ? number(cell.text()) : LatexText.escape(cell.text())) + mark;
        return text.isEmpty()
                ? "&"
                : "\\multicolumn{2}{c}{"
                        + (numeric || LatexText.width(cell.text()) <= width
                                ? text
                                : "\\parbox[t]{" + ems(width) + "}{\\centering " + text + "\\strut}")
                        + "}";
    }

    /** With true minus signs and powers of ten. */
    private static String number(String text) {
        return text.replaceAll("(?<!e)-", "\\$-\\$")
                .replaceAll("e\\+?(-?)0*(\\d+)", "\\${\\\\times}10^{$1$2}\\$")
                .replace("∞", "$\\infty$")
                .replace("$$", "");
    }

    private static String ems(double length) {
        return String.format(Locale.ROOT, "%.1fem", Math.ceil(10 * length) / 10);
    }
}

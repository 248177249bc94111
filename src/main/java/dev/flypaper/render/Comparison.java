package dev.flypaper.render;

import static dev.flypaper.message.MessageText.whole;
import static dev.flypaper.render.NumberFormats.decimals;
import static dev.flypaper.render.NumberFormats.number;
import static dev.flypaper.render.NumberFormats.pValue;

import dev.flypaper.message.MessageText;
import dev.flypaper.results.TableRow;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The regression table with specifications as columns, before it is set as text, HTML, LaTeX or Markdown.
 *
 * @param head the columns' numbers, and their choice on each axis
 * @param body two rows for each term: estimates, then standard errors
 * @param tests a row for each test, which a table for a paper leaves out
 */
public record Comparison(
        List<TableLine> head, List<TableLine> body, List<TableLine> tests, List<TableLine> foot, List<String> notes) {
    /** As many columns as fit across a page or a terminal. */
    private static final int COLUMNS_IN_A_PANEL = 6;

    /** A row. */
    public record TableLine(String label, List<Cell> cells) {}

    /** Text, and the mark of its footnote. */
    public record Cell(String text, String mark) {
        /** For where a mark cannot be raised. */
        public String plain() {
            return (text + " " + Footnotes.bracketed(mark)).strip();
        }
    }

    public static Comparison of(RunOverview run, int mostColumns, int mostTerms) {
        List<SpecificationTables> columns =
                run.shown().values().stream().limit(mostColumns).toList();
        Footnotes footnotes = new Footnotes(
                columns.stream().flatMap(spec -> spec.terms.values().stream()).toList());
        List<Cell> numbers = new ArrayList<>();
        for (SpecificationTables spec : columns) {
            String boundary = spec.boundary().isEmpty() ? "" : "on a boundary: " + spec.boundary();
            numbers.add(new Cell("(" + (numbers.size() + 1) + ")", footnotes.mark(boundary)));
        }
        List<TableLine> head = new ArrayList<>(List.of(new TableLine("", numbers)));
        columns.stream()
                .flatMap(spec -> spec.choices.keySet().stream())
                .distinct()
                .forEach(axis -> head.add(entry(axis, columns, spec -> spec.choices.getOrDefault(axis, ""))));
        List<String> terms = terms(columns);
        List<StandardErrors> errors = columns.stream().map(StandardErrors::of).toList();
        List<TableLine> body = new ArrayList<>();
        for (String name : terms.subList(0, Math.min(mostTerms, terms.size()))) {
            List<Cell> above = new ArrayList<>();
            List<Cell> below = new ArrayList<>();
            for (int j = 0; j < columns.size(); j++) {
                TableRow term = columns.get(j).terms.get(name);
                String error = term == null ? "" : number(errors.get(j).in(term));
                above.add(
                        term == null
                                ? new Cell("", "")
                                : new Cell(number(term.number("estimate")), footnotes.mark(term)));
                below.add(new Cell(Footnotes.bracketed(error), ""));
            }
            body.add(new TableLine(name, above));
            body.add(new TableLine("", below));
        }
        List<String> notes = new ArrayList<>();
        notes.add(columns.isEmpty() ? "No specification could be fitted." : "Standard errors are in parentheses.");
        long failed = run.specifications() - run.fitted();
        if (columns.size() < run.specifications() && !columns.isEmpty()) {
            notes.add("Shown are " + columns.size() + " of " + MessageText.count(run.specifications(), "specification")
                    + "."
                    + (columns.size() < run.fitted() ? " The estimates table has the other fitted ones." : "")
                    + (failed > 0 ? " " + whole(failed) + " could not be fitted." : ""));
        }
        if (terms.size() > mostTerms || columns.stream().anyMatch(spec -> spec.termsLeftOut() > 0)) {
            notes.add("Shown are the first " + MessageText.count(body.size() / 2, "term")
                    + ". The estimates table has the rest.");
        }
        notes.addAll(footnotes.lines());
        return new Comparison(head, body, tests(columns), foot(columns), notes);
    }

    /** Its columns in runs that fit side by side. There are none if nothing was fitted. */
    public List<Comparison> panels() {
        int columns = head.get(0).cells().size();
        return IntStream.iterate(0, from -> from < columns, from -> from + COLUMNS_IN_A_PANEL)
                .mapToObj(from -> {
                    int to = Math.min(columns, from + COLUMNS_IN_A_PANEL);
                    UnaryOperator<List<TableLine>> cut = entries -> entries.stream()
                            .map(entry ->
                                    new TableLine(entry.label(), entry.cells().subList(from, to)))
                            .toList();
                    return new Comparison(cut.apply(head), cut.apply(body), cut.apply(tests), cut.apply(foot), notes);
                })
                .toList();
    }

    /** These of its rows, of which the first is the heading, with each label and cell passed through a format. */
    public static TextTable text(List<TableLine> entries, UnaryOperator<String> format) {
        Function<TableLine, Stream<String>> cells =
                entry -> entry.cells().stream().map(Cell::plain).map(format);
        TextTable table = new TextTable(
                Stream.concat(Stream.of(""), cells.apply(entries.get(0))).toList());
        entries.stream().skip(1).forEach(entry -> table.add(format.apply(entry.label()), cells.apply(entry)));
        return table;
    }

    /** Every term. One that earlier columns lack goes before the next that they have, so that like stays with like. */
    private static List<String> terms(List<SpecificationTables> columns) {
        List<String> terms = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (SpecificationTables column : columns) {
            List<String> waiting = new ArrayList<>();
            for (String term : column.terms.keySet()) {
                if (seen.add(term)) {
                    waiting.add(term);
                } else if (!waiting.isEmpty()) {
                    terms.addAll(terms.indexOf(term), waiting);
                    waiting.clear();
                }
            }
            terms.addAll(waiting);
        }
        return terms;
    }

    private static List<TableLine> tests(List<SpecificationTables> columns) {
        Stream<String> names =
                columns.stream().flatMap(spec -> spec.tests.stream()).map(test -> test.text("test"));
        return names.distinct()
                .map(name -> entry("test " + name, columns, spec -> test(spec, name)))
                .toList();
    }

    private static String test(SpecificationTables spec, String name) {
        return spec.tests.stream()
                .filter(test -> test.text("test").equals(name) && !Double.isNaN(test.number("statistic")))
                .map(test -> number(test.number("statistic")) + " [p " + pValue(test.number("p_value"))
                        + (Double.isNaN(test.number("p_value_bootstrap"))
                                ? ""
                                : ", bootstrap p " + pValue(test.number("p_value_bootstrap")))
                        + "]")
                .collect(Collectors.joining());
    }

    private static List<TableLine> foot(List<SpecificationTables> columns) {
        Map<String, Function<SpecificationTables, String>> rows = new LinkedHashMap<>();
        rows.put("Observations", spec -> whole(spec.fit.whole("n")));
        rows.put("Log-likelihood", spec -> decimals(spec.fit.number("log_lik"), 2));
        rows.put("AIC", spec -> decimals(spec.fit.number("aic"), 2));
        rows.put("Standard errors", spec -> StandardErrors.of(spec).label());
        rows.put(
                "Replicates used",
                spec -> positive(spec.endings().ok() + spec.endings().boundary()));
        rows.put("Replicates on a boundary", spec -> positive(spec.endings().boundary()));
        rows.put("Replicates failed", spec -> positive(spec.endings().failed()));
        rows.values().removeIf(text -> columns.stream().map(text).allMatch(String::isEmpty));
        return rows.entrySet().stream()
                .map(row -> entry(row.getKey(), columns, row.getValue()))
                .toList();
    }

    private static String positive(long count) {
        return count > 0 ? whole(count) : "";
    }

    private static TableLine entry(
            String label, List<SpecificationTables> columns, Function<SpecificationTables, String> text) {
        return new TableLine(
                label,
                columns.stream().map(spec -> new Cell(text.apply(spec), "")).toList());
    }
}

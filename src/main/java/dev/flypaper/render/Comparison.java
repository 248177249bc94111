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
import java.util.Objects;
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
    /** As many columns as fit across a page or a terminal. Intervals are wider, so two fewer of those do. */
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

    /** Sets the specifications side by side, with intervals in place of standard errors if those are asked for. */
    public static Comparison of(RunOverview run, int mostColumns, int mostTerms, boolean intervals) {
        return of(
                run,
                mostColumns,
                mostTerms,
                intervals,
                all -> TermGroup.sort(all).values().stream()
                        .flatMap(List::stream)
                        .toList());
    }

    /** Only the terms that a report opens with, and their intervals. */
    public static Comparison answer(RunOverview run, int mostColumns, int mostTerms) {
        Comparison table = of(run, mostColumns, Integer.MAX_VALUE, true, all -> TermGroup.answer(all, mostTerms));
        return new Comparison(table.head, table.body, List.of(), List.of(), table.notes);
    }

    private static Comparison of(
            RunOverview run, int mostColumns, int mostTerms, boolean intervals, UnaryOperator<List<TableRow>> chosen) {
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
        List<String> terms = chosen.apply(terms(columns)).stream()
                .map(term -> term.text("term"))
                .toList();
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
                below.add(new Cell(
                        intervals && term != null && columns.get(j).isBootstrapped()
                                ? SpecificationTables.ends(term)
                                : Footnotes.bracketed(error),
                        ""));
            }
            body.add(new TableLine(name, above));
            body.add(new TableLine("", below));
        }
        List<String> notes = new ArrayList<>();
        notes.add(columns.isEmpty() ? "No specification could be fitted." : legend(columns, intervals));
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

    public static String legend(List<SpecificationTables> columns, boolean intervals) {
        Stream<String> ofIntervals = columns.stream()
                .filter(spec -> intervals && spec.isBootstrapped())
                .map(spec -> spec.interval() + " intervals are in brackets.");
        Stream<String> ofErrors = columns.stream()
                .filter(spec -> !intervals || !spec.isBootstrapped())
                .map(spec -> "Standard errors are in parentheses.");
        return Stream.concat(ofIntervals, ofErrors).distinct().collect(Collectors.joining(" "));
    }

    /** Its columns in runs that fit side by side. There are none if nothing was fitted. */
    public List<Comparison> panels() {
        int count = head.get(0).cells().size();
        int each = body.stream()
                        .flatMap(line -> line.cells().stream())
                        .anyMatch(cell -> cell.text().startsWith("["))
                ? COLUMNS_IN_A_PANEL - 2
                : COLUMNS_IN_A_PANEL;
        return IntStream.iterate(0, from -> from < count, from -> from + each)
                .mapToObj(from -> columns(from, Math.min(count, from + each)))
                .toList();
    }

    public Comparison columns(int from, int to) {
        UnaryOperator<List<TableLine>> cut = entries -> entries.stream()
                .map(entry -> new TableLine(entry.label(), entry.cells().subList(from, to)))
                .toList();
        return new Comparison(cut.apply(head), cut.apply(body), cut.apply(tests), cut.apply(foot), notes);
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

    /** A row of {@code estimates} for every term. One that earlier columns lack goes before the next that they have, so that like stays with like. */
    public static List<TableRow> terms(List<SpecificationTables> columns) {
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
        return terms.stream()
                .map(name -> columns.stream()
                        .map(spec -> spec.terms.get(name))
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElseThrow())
                .toList();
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
        rows.put("Clusters", spec -> positive(spec.fit.whole("clusters")));
        rows.put("R²", spec -> decimals(spec.fit.number("r_squared"), 3));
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

    public static TableLine entry(
            String label, List<SpecificationTables> columns, Function<SpecificationTables, String> text) {
        return new TableLine(
                label,
                columns.stream().map(spec -> new Cell(text.apply(spec), "")).toList());
    }
}

package dev.flypaper.render;

import dev.flypaper.message.MessageText;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The regression table with specifications as columns, before it is set in HTML, LaTeX or Markdown.
 *
 * @param head the columns' numbers, and their choice on each axis
 * @param body two rows for each term: estimates, then standard errors
 */
record Comparison(List<Entry> head, List<Entry> body, List<Entry> foot, List<String> notes) {
    private static final int MOST_COLUMNS_IN_HTML = 12;
    private static final int MOST_TERMS_IN_HTML = 200;

    /** A row. */
    record Entry(String label, List<Cell> cells) {}

    /** Text, and the mark of its footnote. */
    record Cell(String text, String mark) {}

    /** The best kind of standard error that a specification has. Kinds are never mixed within a column. */
    private enum Errors {
        BOOTSTRAP,
        ROBUST,
        MODEL,
        NONE;

        static Errors of(SpecificationResult detail) {
            return detail.isBootstrapped()
                    ? BOOTSTRAP
                    : Stream.of(ROBUST, MODEL)
                            .filter(kind ->
                                    detail.terms.values().stream().anyMatch(term -> Double.isFinite(kind.in(term))))
                            .findFirst()
                            .orElse(NONE);
        }

        double in(Coefficient term) {
            return this == BOOTSTRAP ? term.error() : this == ROBUST ? term.robustError() : term.modelError();
        }
    }

    static Comparison of(List<SpecificationResult> columns, FitsSummary overview, int mostTerms) {
        Footnotes footnotes = new Footnotes(columns.stream()
                .flatMap(column -> column.terms.values().stream())
                .toList());
        List<Entry> head = new ArrayList<>();
        head.add(new Entry(
                "",
                columns.stream()
                        .map(column -> new Cell(
                                "(" + (columns.indexOf(column) + 1) + ")",
                                footnotes.mark(
                                        column.fit.boundary().isEmpty()
                                                ? ""
                                                : "on a boundary: " + column.fit.boundary())))
                        .toList()));
        columns.stream()
                .flatMap(column -> column.choices.keySet().stream())
                .distinct()
                .forEach(axis -> head.add(entry(axis, columns, column -> column.choices.getOrDefault(axis, ""))));
        List<String> terms = terms(columns);
        List<Errors> errors = columns.stream().map(Errors::of).toList();
        List<Entry> body = new ArrayList<>();
        for (String name : terms.subList(0, Math.min(mostTerms, terms.size()))) {
            List<Cell> above = new ArrayList<>();
            List<Cell> below = new ArrayList<>();
            for (int j = 0; j < columns.size(); j++) {
                Coefficient term = columns.get(j).terms.get(name);
                String error =
                        term == null ? "" : NumberFormats.number(errors.get(j).in(term));
                above.add(
                        term == null
                                ? new Cell("", "")
                                : new Cell(NumberFormats.number(term.estimate()), footnotes.mark(term)));
                below.add(new Cell(error.isEmpty() ? "" : "(" + error + ")", ""));
            }
            body.add(new Entry(name, above));
            body.add(new Entry("", below));
        }
        List<String> notes = new ArrayList<>();
        notes.add(columns.isEmpty() ? "No specification could be fitted." : "Standard errors are in parentheses.");
        if (columns.size() < overview.specifications() && !columns.isEmpty()) {
            notes.add("Shown are " + columns.size() + " of "
                    + MessageText.count(overview.specifications(), "specification")
                    + "."
                    + (columns.size() < overview.fitted() ? " The estimates table has the other fitted ones." : "")
                    + (overview.fitted() < overview.specifications()
                            ? " " + NumberFormats.whole(overview.specifications() - overview.fitted())
                                    + " could not be fitted."
                            : ""));
        }
        if (terms.size() > mostTerms || columns.stream().anyMatch(column -> column.termsLeftOut() > 0)) {
            notes.add("Shown are the first " + MessageText.count(body.size() / 2, "term")
                    + ". The estimates table has the rest.");
        }
        notes.addAll(footnotes.lines());
        return new Comparison(head, body, foot(columns), notes);
    }

    static Html html(List<SpecificationResult> all, FitsSummary overview) {
        Comparison table = of(all.subList(0, Math.min(MOST_COLUMNS_IN_HTML, all.size())), overview, MOST_TERMS_IN_HTML);
        Html html = new Html()
                .element("h2", "Specifications side by side")
                .scroller(table.body.size())
                .open("table class=comparison");
        html.element("thead", rows(table.head))
                .element("tbody", rows(table.body))
                .element("tfoot", rows(table.foot));
        html.close("table").close("div");
        table.notes.forEach(html::aside);
        return html;
    }

    int columns() {
        return head.get(0).cells().size();
    }

    private static Html rows(List<Entry> entries) {
        Html html = new Html();
        for (Entry entry : entries) {
            html.open("tr").element("th", entry.label());
            for (Cell cell : entry.cells()) {
                html.open("td").text(cell.text());
                if (!cell.mark().isEmpty()) {
                    html.element("sup", cell.mark());
                }
            }
        }
        return html;
    }

    /** Every term. One that earlier columns lack goes before the next that they have, so that like stays with like. */
    private static List<String> terms(List<SpecificationResult> columns) {
        List<String> terms = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (SpecificationResult column : columns) {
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

    private static List<Entry> foot(List<SpecificationResult> columns) {
        return Stream.of(
                        entry("Observations", columns, column -> NumberFormats.whole(column.fit.rows())),
                        entry(
                                "Log-likelihood",
                                columns,
                                column -> NumberFormats.decimals(column.fit.logLikelihood(), 2)),
                        entry("AIC", columns, column -> NumberFormats.decimals(column.fit.aic(), 2)),
                        entry(
                                "Standard errors",
                                columns,
                                column -> Errors.of(column).name().toLowerCase(Locale.ROOT)),
                        entry(
                                "Replicates used",
                                columns,
                                column -> positive(column.fit.replicates().used())),
                        entry(
                                "Replicates on a boundary",
                                columns,
                                column -> positive(column.fit.replicates().boundary())),
                        entry(
                                "Replicates failed",
                                columns,
                                column -> positive(column.fit.replicates().failed())))
                .filter(entry ->
                        entry.cells().stream().anyMatch(cell -> !cell.text().isEmpty()))
                .toList();
    }

    private static String positive(long count) {
        return count > 0 ? NumberFormats.whole(count) : "";
    }

    private static Entry entry(
            String label, List<SpecificationResult> columns, Function<SpecificationResult, String> text) {
        return new Entry(
                label,
                columns.stream().map(column -> new Cell(text.apply(column), "")).toList());
    }
}

package dev.flypaper.render;

import dev.flypaper.message.MessageText;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One specification's tables. */
final class TermTables {
    private TermTables() {}

    static Html estimates(SpecificationResult detail, String heading) {
        Footnotes notes = new Footnotes(detail.terms.values());
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("Term", "Estimate", "Bootstrap SE", "Model SE", "Robust SE", detail.interval(), "p", "Note"));
        for (Coefficient term : detail.terms.values()) {
            String mark = notes.mark(term);
            rows.add(List.of(
                    term.term(),
                    NumberFormats.number(term.estimate()),
                    NumberFormats.number(term.error()),
                    NumberFormats.number(term.modelError()),
                    NumberFormats.number(term.robustError()),
                    NumberFormats.interval(term.low(), term.high()),
                    NumberFormats.pValue(term.pValue()),
                    mark.isEmpty() ? "" : "(" + mark + ")"));
        }
        Html html = new Html().element(heading, "Estimates").table(rows).aside(describe(detail.fit));
        notes.lines().forEach(html::aside);
        return html.aside(leftOut(detail.termsLeftOut(), "term", "estimates"));
    }

    /** The methods side by side, if the job asks for several. */
    static Html intervals(SpecificationResult detail) {
        if (detail.intervals.size() < 2 || !detail.isBootstrapped()) {
            return new Html();
        }
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.concat(Stream.of("Term"), detail.intervals.keySet().stream())
                .toList());
        for (String term : detail.terms.keySet()) {
            rows.add(Stream.concat(
                            Stream.of(term),
                            detail.intervals.values().stream().map(method -> method.getOrDefault(term, "")))
                    .toList());
        }
        return new Html()
                .folded(
                        detail.level() + " intervals by each method",
                        new Html()
                                .table(rows)
                                .aside("The intervals table has a note on any that is missing or doubtful."));
    }

    static Html tests(SpecificationResult detail, String heading) {
        if (detail.tests.isEmpty()) {
            return new Html();
        }
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("Test", "Statistic", "df", "p", "Bootstrap p"));
        detail.tests.forEach(test -> rows.add(List.of(
                test.name(),
                NumberFormats.number(test.statistic()),
                Double.isFinite(test.degrees()) ? MessageText.label(test.degrees()) : "",
                NumberFormats.pValue(test.pValue()),
                NumberFormats.pValue(test.bootstrapPValue()))));
        return new Html().element(heading, "Tests").table(rows).aside(leftOut(detail.testsLeftOut(), "test", "tests"));
    }

    private static String leftOut(long count, String noun, String table) {
        return count == 0 ? "" : "The " + table + " table has " + MessageText.count(count, "more " + noun) + ".";
    }

    private static String describe(FitsSummary.Fitted fit) {
        return "n = " + NumberFormats.whole(fit.rows())
                + statistic("log-likelihood", fit.logLikelihood(), 3)
                + statistic("AIC", fit.aic(), 2)
                + statistic("BIC", fit.bic(), 2) + "."
                + (fit.boundary().isEmpty() ? "" : " The estimate is on a boundary: " + fit.boundary() + ".")
                + (fit.replicates().total() == 0
                        ? ""
                        : " Replicates: " + fit.replicates().describe()
                                + ". Intervals and p-values come from the bootstrap.");
    }

    private static String statistic(String name, double value, int places) {
        return Double.isFinite(value) ? ", " + name + " " + NumberFormats.decimals(value, places) : "";
    }
}

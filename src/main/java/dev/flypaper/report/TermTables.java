package dev.flypaper.report;

import dev.flypaper.model.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One specification's tables. */
final class TermTables {
    private TermTables() {}

    static Html estimates(Detail detail, String heading) {
        Notes notes = new Notes(detail.terms.values());
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("Term", "Estimate", "Bootstrap SE", "Model SE", "Robust SE", detail.interval(), "p", "Note"));
        for (Coefficient term : detail.terms.values()) {
            String mark = notes.mark(term);
            rows.add(List.of(
                    term.term(),
                    Text.number(term.estimate()),
                    Text.number(term.error()),
                    Text.number(term.modelError()),
                    Text.number(term.robustError()),
                    Text.interval(term.low(), term.high()),
                    Text.pValue(term.pValue()),
                    mark.isEmpty() ? "" : "(" + mark + ")"));
        }
        Html html = new Html().element(heading, "Estimates").table(rows).aside(describe(detail.fit));
        notes.lines().forEach(html::aside);
        return html.aside(leftOut(detail.termsLeftOut(), "term", "estimates"));
    }

    /** The methods side by side, if the job asks for several. */
    static Html intervals(Detail detail) {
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

    static Html tests(Detail detail, String heading) {
        if (detail.tests.isEmpty()) {
            return new Html();
        }
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("Test", "Statistic", "df", "p", "Bootstrap p"));
        detail.tests.forEach(test -> rows.add(List.of(
                test.name(),
                Text.number(test.statistic()),
                Double.isFinite(test.degrees()) ? Words.label(test.degrees()) : "",
                Text.pValue(test.pValue()),
                Text.pValue(test.bootstrapPValue()))));
        return new Html().element(heading, "Tests").table(rows).aside(leftOut(detail.testsLeftOut(), "test", "tests"));
    }

    private static String leftOut(long count, String noun, String table) {
        return count == 0 ? "" : "The " + table + " table has " + Words.count(count, "more " + noun) + ".";
    }

    private static String describe(Overview.Fitted fit) {
        return "n = " + Text.whole(fit.rows())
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
        return Double.isFinite(value) ? ", " + name + " " + Text.decimals(value, places) : "";
    }
}

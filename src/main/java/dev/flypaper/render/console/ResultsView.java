package dev.flypaper.render.console;

import dev.flypaper.numeric.Concat;
import dev.flypaper.render.Comparison;
import dev.flypaper.render.NumberFormats;
import dev.flypaper.render.RunOverview;
import dev.flypaper.render.SharedMessage;
import dev.flypaper.render.SpecificationTables;
import dev.flypaper.render.TextTable;
import dev.flypaper.results.TableRow;
import dev.flypaper.results.Tables;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The regression table of one specification, or several side by side with those that can be compared ranked by AIC. */
public record ResultsView(Consumer<String> out) {
    private static final int MOST_COLUMNS = 12;
    private static final int MOST_TERMS = 80;
    private static final int MOST_RANKED = 10;
    private static final int MOST_RANKINGS = 5;

    public void print(Tables tables) {
        RunOverview run = RunOverview.read(tables);
        if (run.specifications() > 1) {
            printComparison(run);
            printRankings(run.fits());
            out.accept("");
            return;
        }
        out.accept(heading(run.fits().get(0)));
        for (SpecificationTables spec : run.shown().values()) {
            printTable(spec.estimates(
                    "term", "estimate", "boot se", "model se", "robust se", spec.interval(), "p", "note"));
            printTable(spec.tests("test", "statistic", "df", "p", "bootstrap p"));
            out.accept("");
            spec.summary().forEach(out);
            printInformation(spec, "");
        }
    }

    /** Of a row of the fits table. */
    public static String heading(TableRow fit) {
        return fit.spec() + ": " + RunOverview.design(fit);
    }

    private void printComparison(RunOverview run) {
        int number = 0;
        for (SpecificationTables spec :
                run.shown().values().stream().limit(MOST_COLUMNS).toList()) {
            out.accept("(" + ++number + ") " + heading(spec.fit));
            printInformation(spec, "    ");
        }
        Comparison table = Comparison.of(run, MOST_COLUMNS, MOST_TERMS);
        for (Comparison panel : table.panels()) {
            printTable(Comparison.text(
                    Concat.join(panel.head().subList(0, 1), panel.body(), panel.tests(), panel.foot()), text -> text));
        }
        table.notes().forEach(out);
    }

    private void printInformation(SpecificationTables spec, String indent) {
        spec.messages.stream().filter(SharedMessage::isInfo).forEach(row -> out.accept(indent + row.text("message")));
    }

    private void printRankings(List<TableRow> fits) {
        Map<Long, List<TableRow>> groups = fits.stream()
                .filter(fit -> fit.whole("group") > 0)
                .sorted(Comparator.comparingDouble(fit -> fit.number("aic")))
                .collect(Collectors.groupingBy(fit -> fit.whole("group"), TreeMap::new, Collectors.toList()));
        groups.values().stream()
                .filter(group -> group.size() > 1)
                .limit(MOST_RANKINGS)
                .forEach(this::printRanking);
    }

    private void printRanking(List<TableRow> ranked) {
        TextTable table = new TextTable(List.of("ranked by AIC, on the same rows", "parameters", "AIC", "above best"));
        for (TableRow fit : ranked.subList(0, Math.min(MOST_RANKED, ranked.size()))) {
            double aic = fit.number("aic");
            String above = NumberFormats.decimals(aic - ranked.get(0).number("aic"), 2);
            table.add(fit.spec(), String.valueOf(fit.whole("parameters")), NumberFormats.decimals(aic, 2), above);
        }
        printTable(table);
    }

    private void printTable(TextTable table) {
        if (table.isEmpty()) {
            return;
        }
        List<String> lines =
                table.aligned().stream().map(row -> String.join("  ", row)).toList();
        List<String> head = List.of("", lines.get(0), "-".repeat(lines.get(0).length()));
        Concat.join(head, lines.subList(1, lines.size()), table.notes())
                .forEach(line -> out.accept(line.stripTrailing()));
    }
}

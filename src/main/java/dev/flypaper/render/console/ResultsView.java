package dev.flypaper.render.console;

import dev.flypaper.job.TableOptions;
import dev.flypaper.numeric.Concat;
import dev.flypaper.render.Comparison;
import dev.flypaper.render.NumberFormats;
import dev.flypaper.render.Ranking;
import dev.flypaper.render.RunOverview;
import dev.flypaper.render.SharedMessage;
import dev.flypaper.render.SpecificationTables;
import dev.flypaper.render.TextTable;
import dev.flypaper.results.TableRow;
import dev.flypaper.results.Tables;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The regression table of one specification, or several side by side with those that can be compared ranked by AIC. */
public record ResultsView(Consumer<String> out, TableOptions options) {
    private static final int MOST_COLUMNS = 12;
    private static final int MOST_TERMS = 80;
    private static final int MOST_CHARACTERS = 60;

    public void print(Tables tables) {
        RunOverview run = RunOverview.read(tables);
        if (run.specifications() > 1) {
            out.accept(run.describe());
            printRankings(tables);
            printComparison(run);
            out.accept("");
            return;
        }
        out.accept(run.fits().get(0).spec() + ": " + run.describe());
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

        Comparison table = Comparison.of(run, MOST_COLUMNS, MOST_TERMS, options.intervals());
        for (Comparison panel : table.panels()) {
            printTable(Comparison.text(
                    Concat.join(panel.head(), panel.body(), panel.tests(), panel.foot()),
                    text -> NumberFormats.clip(text, MOST_CHARACTERS)));
        }
        table.notes().forEach(out);
        out.accept("");
        int number = 0;
        for (SpecificationTables spec :
                run.shown().values().stream().limit(MOST_COLUMNS).toList()) {
            out.accept("(" + ++number + ") " + heading(spec.fit));
            printInformation(spec, "    ");
        }
    }

    private void printInformation(SpecificationTables spec, String indent) {
        spec.messages.stream()
                .filter(row -> SharedMessage.isInfo(row) && !Ranking.explainsOutsider(row))
                .forEach(row -> out.accept(indent + row.text("message")));
    }

    private void printRankings(Tables tables) {
        List<Ranking> rankings = Ranking.read(tables);
        for (Ranking ranking : rankings) {
            printTable(ranking.specifications());
            printTable(ranking.followed());
        }
        List<String> outsiders = Ranking.outsiders(tables);
        outsiders.forEach(out);
    }

    private void printTable(TextTable table) {
        if (table.isEmpty()) {
            return;
        }
        List<List<String>> rows = table.aligned();
        List<String> lines = IntStream.range(0, rows.size())
                .boxed()
                .flatMap(i -> i > 1 && table.isSection(i)
                        ? Stream.of("", String.join("  ", rows.get(i)))
                        : Stream.of(String.join("  ", rows.get(i))))
                .toList();
        List<String> head = List.of("", lines.get(0), "-".repeat(lines.get(0).length()));
        Concat.join(head, lines.subList(1, lines.size()), table.notes())
                .forEach(line -> out.accept(line.stripTrailing()));
    }
}

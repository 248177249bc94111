package dev.flypaper.render.html;

import static dev.flypaper.render.NumberFormats.label;
import static dev.flypaper.render.NumberFormats.message;

import dev.flypaper.io.Locations;
import dev.flypaper.job.TableOptions;
import dev.flypaper.message.MessageText;
import dev.flypaper.render.Comparison;
import dev.flypaper.render.RunOverview;
import dev.flypaper.render.SpecificationTables;
import dev.flypaper.render.TextTable;
import dev.flypaper.results.RunRecord;
import java.util.List;

/** The parts of report.html, in order: the answer, the warnings, the specifications side by side, and each in full. */
public final class HtmlReport {
    private static final int MOST_COLUMNS = 12;
    private static final int MOST_TERMS = 200;
    private static final int MOST_MESSAGES = 20;
    /** A specification's part is begun only if this many bytes are left. */
    private static final int LEAST_ROOM = 200_000;

    private HtmlReport() {}

    public static String of(RunOverview run, RunRecord record) {
        String file = Locations.name(record.json().optionalText("job_file").orElse(""));
        Page page = new Page(file.isEmpty() ? "Results" : label(file.replaceFirst("(?<=.)\\.[^.]*$", "")));
        page.add(AnswerSection.of(run));
        page.add(SummarySection.of(run));
        page.end(Reproduction.of(record));
        if (run.fitted() > 1) {
            boolean intervals = TableOptions.of(record.job()).intervals();
            page.add(new Html()
                    .element("h2", "Specifications side by side")
                    .add(ComparisonTable.of(Comparison.of(run, MOST_COLUMNS, MOST_TERMS, intervals))));
            page.add(SpecificationCurve.of(run));
        }
        addSpecifications(page, run, record.job().block("starts").block("grid").keys());
        return page.render();
    }

    private static void addSpecifications(Page page, RunOverview run, List<String> searched) {
        boolean several = run.specifications() > 1;
        if (several && run.fitted() > 0) {
            page.frame(new Html().element("h2", "Each specification"));
        }
        String heading = several ? "h3" : "h2";
        int shown = 0;
        for (ChartData data : ChartData.read(run)) {
            SpecificationTables spec = data.spec;
            if (page.room() < LEAST_ROOM) {
                break;
            }
            if (several) {
                page.frame(new Html()
                        .open(shown == 0 ? "details class=panel open" : "details class=panel")
                        .element("summary", "(" + (shown + 1) + ") " + label(spec.fit.spec())));
                // The summary may have had no room for them.
                Html notices = new Html().aside(message(RunOverview.design(spec.fit)));
                spec.messages.stream()
                        .limit(MOST_MESSAGES)
                        .forEach(row -> notices.add(SummarySection.notice(row.text("level"), row.text("message"))));
                page.add(notices);
            }
            addTables(page, spec, heading);
            page.add(BudgetCharts.of(data, heading));
            page.add(TermCharts.coefficients(spec, heading));
            page.add(TermCharts.distributions(data, heading));
            page.add(data.optima.html(spec, searched, heading));
            data.addSurfaces(page, heading);
            if (several) {
                page.frame(new Html().close("details"));
            }
            shown++;
        }
        if (shown < run.fitted()) {
            String all = MessageText.count(run.fitted(), "fitted specification");
            page.frame(new Html()
                    .aside("Shown in full are the first " + shown + " of " + all + ". The tables hold them all."));
        }
    }

    private static void addTables(Page page, SpecificationTables spec, String heading) {
        String interval = spec.interval() + " interval";
        TextTable estimates =
                spec.estimates("Term", "Estimate", "Bootstrap SE", "Model SE", "Robust SE", interval, "p", "Note");
        page.add(new Html().element(heading, "Estimates").table(estimates).aside(String.join(" ", spec.summary())));
        TextTable intervals = spec.intervals();
        if (!intervals.isEmpty()) {
            page.add(new Html().folded("Intervals by each method", new Html().table(intervals)));
        }
        TextTable tests = spec.tests("Test", "Statistic", "df", "p", "Bootstrap p");
        if (!tests.isEmpty()) {
            page.add(new Html().element(heading, "Tests").table(tests));
        }
    }
}

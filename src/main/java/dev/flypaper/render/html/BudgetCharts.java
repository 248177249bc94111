package dev.flypaper.render.html;

import static dev.flypaper.render.NumberFormats.label;

import dev.flypaper.model.TermRole;
import dev.flypaper.render.SpecificationTables;
import dev.flypaper.results.TableRow;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The pictures of a model that offers a budget line and a fitted density among its curves, or that has scenarios. */
final class BudgetCharts {

    private static final int MOST_SCENARIOS = 100;

    private static final List<Map.Entry<String, String>> DETAILS = List.of(
            Map.entry("payment:", "The mean bill, net tax or grant"), Map.entry("ev:", "The mean equivalent variation"),
            Map.entry("zeros:", "The share at 0"), Map.entry("sd:", "The standard deviation of the outcome"));

    private static final List<Map.Entry<String, String>> THRESHOLDS = List.of(
            Map.entry(
                    "around_convex_kink",
                    "The distance from the nearest kink at which the price rises. Rows should bunch near 0."),
            Map.entry(
                    "around_nonconvex_kink",
                    "The distance from the nearest kink at which the price falls. Rows should avoid 0."),
            Map.entry("around_jump", "The distance from the nearest jump. Rows should bunch on its better side."));

    private BudgetCharts() {}

    static Html of(ChartData data, String heading) {
        SpecificationTables spec = data.spec;
        String outcome = spec.fit.text("outcome").isEmpty() ? "outcome" : label(spec.fit.text("outcome"));
        Html html = new Html();
        List<double[]> budget = data.curve("budget", "");
        if (!budget.isEmpty()) {
            List<double[]> kinks = data.curve("kinks", "");
            Html line = new Chart("budget")
                    .with("outcome", outcome)
                    .with("line", budget)
                    .with("kinks", kinks)
                    .figure(
                            "The budget of one typical row, with its kinks and the better side of each jump marked. Other rows have budgets of their own.");
            Html density = new Chart("density")
                    .with("outcome", outcome)
                    .with("observed", data.curve("observed", ""))
                    .with("fitted", data.curve("fitted", ""))
                    .with("kinks", kinks)
                    .figure(
                            "The outcome as observed (bars) and as the model predicts it (line). The dashed lines are the typical row's kinks."
                                    + zeros(data));
            html.element(heading, "Budget and fit").element("div class=pair", line.add(density));
            html.add(around(data, outcome, heading));
        }
        List<TableRow> means = spec.withRole(TermRole.SCENARIO);
        if (!means.isEmpty()) {
            String caption = "The mean outcome in each scenario, with " + TermCharts.bars(spec)
                    + ". Scenarios share their resamples, so overlap says little of a difference: make that a derived term.";

            html.element(heading, "Scenarios").add(plot(spec, means).figure(caption));
            html.leftOut(means.size() - MOST_SCENARIOS, "scenario", "estimates");
            for (Map.Entry<String, String> detail : DETAILS) {
                List<TableRow> terms = spec.withRole(TermRole.SCENARIO_DETAIL).stream()
                        .filter(term -> term.text("term").startsWith(detail.getKey()))
                        .toList();
                if (!terms.isEmpty()) {
                    html.folded(
                            detail.getValue() + " in each scenario",
                            plot(spec, terms).html());
                }
            }
        }
        return html;
    }

    private static Html around(ChartData data, String outcome, String heading) {
        Html figures = new Html();
        for (Map.Entry<String, String> kind : THRESHOLDS) {
            List<double[]> bins = data.curve(kind.getKey(), "");
            if (!bins.isEmpty()) {
                figures.add(new Chart("density")
                        .with("outcome", outcome + " less the row's own threshold")
                        .with("observed", bins)
                        .with("fitted", List.of())
                        .with("kinks", new double[1][2])
                        .figure(kind.getValue()));
            }
        }
        return figures.toString().isEmpty()
                ? figures
                : new Html().element(heading, "Around each row's own kink").element("div class=pair", figures);
    }

    private static String zeros(ChartData data) {
        List<double[]> observed = data.curve("observed_zeros", "");
        List<double[]> fitted = data.curve("fitted_zeros", "");
        return observed.isEmpty() || fitted.isEmpty()
                ? ""
                : String.format(
                        Locale.ROOT,
                        " The rows at 0 are not drawn: they are %.1f%% of the sample, and the model predicts %.1f%%.",
                        100 * observed.get(0)[1],
                        100 * fitted.get(0)[1]);
    }

    private static Chart plot(SpecificationTables spec, List<TableRow> terms) {
        return TermCharts.intervals(spec, terms.subList(0, Math.min(MOST_SCENARIOS, terms.size())), false);
    }
}

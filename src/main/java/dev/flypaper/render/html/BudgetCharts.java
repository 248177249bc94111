package dev.flypaper.render.html;

import static dev.flypaper.render.NumberFormats.label;

import dev.flypaper.model.TermRole;
import dev.flypaper.render.SpecificationTables;
import dev.flypaper.results.TableRow;
import java.util.List;

/** The pictures of a model that offers a budget line and a fitted density among its curves, or that has scenarios. */
final class BudgetCharts {

    private static final int MOST_SCENARIOS = 100;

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
                            "The budget of one typical row, with its kinks marked. Other rows have budgets of their own.");
            Html density = new Chart("density")
                    .with("outcome", outcome)
                    .with("observed", data.curve("observed", ""))
                    .with("fitted", data.curve("fitted", ""))
                    .with("kinks", kinks)
                    .figure(
                            "The outcome as observed (bars) and as the model predicts it (line). The dashed lines are the typical row's kinks.");
            html.element(heading, "Budget and fit").element("div class=pair", line.add(density));
        }
        List<TableRow> means = spec.withRole(TermRole.SCENARIO);
        if (!means.isEmpty()) {
            String caption = "The mean outcome in each scenario, with " + TermCharts.bars(spec)
                    + ". Scenarios share their resamples, so overlap says little of a difference: make that a derived term.";
            Html deviations = plot(spec, spec.withRole(TermRole.SCENARIO_SD)).html();
            html.element(heading, "Scenarios").add(plot(spec, means).figure(caption));
            html.leftOut(means.size() - MOST_SCENARIOS, "scenario", "estimates");
            html.folded("The standard deviation of the outcome in each scenario", deviations);
        }
        return html;
    }

    private static Chart plot(SpecificationTables spec, List<TableRow> terms) {
        return TermCharts.intervals(spec, terms.subList(0, Math.min(MOST_SCENARIOS, terms.size())), false);
    }
}

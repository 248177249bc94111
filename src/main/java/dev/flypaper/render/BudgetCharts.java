package dev.flypaper.render;

import java.util.List;

/** The pictures of a kinked budget: a typical budget line, the fit of the density, and the scenarios. */
final class BudgetCharts {
    private static final String MEAN = "mean:";
    private static final String DEVIATION = "sd:";
    private static final int MOST_SCENARIOS = 100;

    private BudgetCharts() {}

    static boolean isScenario(SpecificationResult detail, String term) {
        String name = term.substring(term.indexOf(':') + 1);
        return (term.startsWith(MEAN) || term.startsWith(DEVIATION))
                && detail.terms.containsKey(MEAN + name)
                && detail.terms.containsKey(DEVIATION + name);
    }

    static Html of(SpecificationResult detail, CurveTable curves, String outcome, String heading) {
        Html html = new Html();
        List<double[]> budget = curves.of("budget", "");
        if (!budget.isEmpty()) {
            List<double[]> kinks = curves.of("kinks", "");
            Html line = new Chart("budget")
                    .with("outcome", outcome)
                    .with("line", budget)
                    .with("kinks", kinks)
                    .figure(
                            "The budget of one typical row, with its kinks marked. Other rows have budgets of their own.");
            Html density = new Chart("density")
                    .with("outcome", outcome)
                    .with("observed", curves.of("observed", ""))
                    .with("fitted", curves.of("fitted", ""))
                    .with("kinks", kinks)
                    .figure(
                            "The outcome as observed (bars) and as the model predicts it (line). The dashed lines are the typical row's kinks.");
            html.element(heading, "Budget and fit").element("div class=pair", line.add(density));
        }
        List<Coefficient> means = scenarios(detail, MEAN);
        if (!means.isEmpty()) {
            html.element(heading, "Scenarios")
                    .add(
                            plot(detail, means)
                                    .figure(
                                            "The mean outcome in each scenario, with " + TermCharts.bars(detail)
                                                    + ". Scenarios share their resamples, so overlap says little of a difference: make that a derived term."))
                    .aside(
                            means.size() > MOST_SCENARIOS
                                    ? "Only the first " + MOST_SCENARIOS + " scenarios are plotted."
                                    : "")
                    .folded(
                            "The standard deviation of the outcome in each scenario",
                            plot(detail, scenarios(detail, DEVIATION)).html());
        }
        return html;
    }

    private static Chart plot(SpecificationResult detail, List<Coefficient> terms) {
        return TermCharts.intervals(detail, terms.subList(0, Math.min(MOST_SCENARIOS, terms.size())), false);
    }

    private static List<Coefficient> scenarios(SpecificationResult detail, String prefix) {
        return detail.terms.values().stream()
                .filter(term -> term.term().startsWith(prefix) && isScenario(detail, term.term()))
                .toList();
    }
}

package dev.flypaper.render.html;

import dev.flypaper.job.TermLabels;
import dev.flypaper.render.Comparison;
import dev.flypaper.render.NumberFormats;
import dev.flypaper.render.Ranking;
import dev.flypaper.render.RunOverview;
import java.util.List;

/** What the report opens with: one line on the design, any ranking of the specifications, and the headline terms. */
final class AnswerSection {
    private static final int MOST_TERMS = 12;
    private static final int MOST_TERMS_IN_A_GRID = 6;
    private static final int MOST_COLUMNS = 12;

    private AnswerSection() {}

    static Html of(RunOverview run) {
        Html html = new Html().element("p class=lead", TermLabels.capitalized(NumberFormats.message(run.describe())));
        if (run.fitted() == 0) {
            return html;
        }
        if (run.specifications() == 1) {
            return html.element("h2", "Main results")
                    .table(run.shown().values().iterator().next().answer(MOST_TERMS));
        }
        List<Ranking> rankings = Ranking.read(run.tables());
        List<String> outsiders = Ranking.outsiders(run.tables());
        if (!rankings.isEmpty() || !outsiders.isEmpty()) {
            html.element("h2", "Ranking");
        }
        for (Ranking ranking : rankings) {
            html.table(ranking.specifications());
            if (!ranking.followed().isEmpty()) {
                html.element("h3", "Before and after the search").table(ranking.followed());
            }
        }
        outsiders.forEach(line -> html.aside(NumberFormats.message(line)));
        return html.element("h2", "Main results")
                .add(ComparisonTable.of(Comparison.answer(run, MOST_COLUMNS, MOST_TERMS_IN_A_GRID)));
    }
}

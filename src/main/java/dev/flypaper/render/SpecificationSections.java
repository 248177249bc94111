package dev.flypaper.render;

import dev.flypaper.message.MessageText;
import dev.flypaper.model.Settings;
import dev.flypaper.results.RunRecord;
import dev.flypaper.results.Tables;
import java.util.Map;
import java.util.Objects;

/** A part of the page for each specification that is shown in full. */
final class SpecificationSections {
    /** A panel is begun only if this many bytes are left. */
    private static final int LEAST_ROOM = 200_000;

    private SpecificationSections() {}

    static void add(
            Page page,
            Tables tables,
            RunRecord record,
            FitsSummary overview,
            Map<String, SpecificationResult> details) {
        Map<String, CurveTable> curves = CurveTable.read(tables, details.keySet());
        Map<String, OptimaSection> peaks = OptimaSection.read(tables, details.keySet());
        Map<String, Surfaces> surfaces = Surfaces.read(tables, details.keySet());
        boolean several = overview.specifications() > 1;
        if (several && !details.isEmpty()) {
            page.frame(new Html().element("h2", "Each specification"));
        }
        String heading = several ? "h3" : "h2";
        String outcome = outcome(record.job());
        int shown = 0;
        for (SpecificationResult detail : details.values()) {
            String id = detail.fit.id();
            if (page.room() < LEAST_ROOM) {
                break;
            }
            if (several) {
                page.frame(new Html()
                        .open(shown == 0 ? "details class=panel open" : "details class=panel")
                        .element("summary", "(" + (shown + 1) + ") " + NumberFormats.clip(id, NumberFormats.LABEL)));
                // The opening may have had no room for them.
                Html notices = new Html();
                detail.messages.forEach(message -> notices.add(SummarySection.notice(message.level(), message.text())));
                page.add(notices);
            }
            CurveTable drawn = Objects.requireNonNull(curves.get(id));
            page.add(TermTables.estimates(detail, heading));
            page.add(TermTables.intervals(detail));
            page.add(TermTables.tests(detail, heading));
            page.add(BudgetCharts.of(detail, drawn, outcome, heading));
            page.add(TermCharts.coefficients(detail, heading));
            page.add(TermCharts.distributions(detail, drawn, heading));
            page.add(Objects.requireNonNull(peaks.get(id))
                    .html(record.job().block("starts").block("grid").keys(), heading));
            Objects.requireNonNull(surfaces.get(id)).blocks(detail, heading).forEach(page::add);
            if (several) {
                page.frame(new Html().close("details"));
            }
            shown++;
        }
        if (shown < overview.fitted()) {
            page.frame(new Html()
                    .aside("Shown in full are the first " + shown + " of "
                            + MessageText.count(overview.fitted(), "fitted specification")
                            + ". The tables hold them all."));
        }
    }

    /** The outcome's name, unless the grid may change it. */
    private static String outcome(Settings job) {
        return job.block("grid").values().toString().contains("outcome")
                ? "outcome"
                : NumberFormats.clip(job.block("model").optionalText("outcome").orElse("outcome"), NumberFormats.LABEL);
    }
}

package dev.flypaper.render.html;

import dev.flypaper.numeric.Concat;
import dev.flypaper.render.Comparison;
import java.util.List;

/** Specifications side by side, in panels that fit a printed page. */
final class ComparisonTable {
    private ComparisonTable() {}

    static Html of(Comparison table) {
        Html html = new Html();
        for (Comparison panel : table.panels()) {
            Html parts = new Html()
                    .element("thead", rows(panel.head()))
                    .element("tbody", rows(panel.body()))
                    .element("tfoot", rows(Concat.join(panel.tests(), panel.foot())));
            html.scroller(panel.body().size())
                    .element("table class=comparison", parts)
                    .close("div");
        }
        table.notes().forEach(html::aside);
        return html;
    }

    private static Html rows(List<Comparison.TableLine> entries) {
        Html html = new Html();
        for (Comparison.TableLine entry : entries) {
            html.open("tr").element("th", entry.label());
            for (Comparison.Cell cell : entry.cells()) {
                html.open("td").text(cell.text());
                if (!cell.mark().isEmpty()) {
                    html.element("sup", cell.mark());
                }
            }
        }
        return html;
    }
}

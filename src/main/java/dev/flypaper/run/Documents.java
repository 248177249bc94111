package dev.flypaper.run;

import dev.flypaper.job.TableOptions;
import dev.flypaper.render.Comparison;
import dev.flypaper.render.RunOverview;
import dev.flypaper.render.html.HtmlReport;
import dev.flypaper.render.paper.Latex;
import dev.flypaper.render.paper.Markdown;
import dev.flypaper.render.paper.PaperTable;
import dev.flypaper.results.RunRecord;
import dev.flypaper.results.Tables;
import java.util.Map;

/** The documents of a finished run. The same tables and record give the same text, wherever they are read from. */
public final class Documents {
    private Documents() {}

    /** The content of each document, by its file's name. */
    public static Map<String, String> of(Tables tables, RunRecord record) {
        RunOverview run = RunOverview.read(tables);
        Comparison table = PaperTable.of(run, TableOptions.of(record.job()));
        String page = HtmlReport.of(run, record);
        return Map.of("report.html", page, "table.tex", Latex.of(table), "table.md", Markdown.of(table));
    }
}

package dev.flypaper.render;

import dev.flypaper.io.Locations;
import dev.flypaper.results.RunRecord;
import dev.flypaper.results.Tables;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The documents of a finished run. The same tables and record give the same text, wherever they are read from. */
public final class Report {
    private Report() {}

    /** The content of each document, by its file's name. */
    public static Map<String, String> documents(Tables tables, RunRecord record) {
        FitsSummary overview = FitsSummary.read(tables);
        Map<String, SpecificationResult> details = SpecificationResult.read(tables, overview);
        List<SpecificationResult> columns = List.copyOf(details.values());

        Page page = new Page(title(record));
        page.add(SummarySection.of(tables, record, overview, columns));
        page.end(Reproduction.of(record));
        if (overview.fitted() > 1) {
            page.add(Comparison.html(columns, overview));
            page.add(SpecificationCurve.of(tables, overview));
        }
        SpecificationSections.add(page, tables, record, overview, details);

        Map<String, String> documents = new LinkedHashMap<>();
        documents.put("report.html", page.render());
        Comparison table = Comparison.of(columns, overview, SpecificationResult.MOST_TERMS);
        documents.put("table.tex", Latex.of(table));
        documents.put("table.md", Markdown.of(table));
        return documents;
    }

    private static String title(RunRecord record) {
        String file = Locations.name(record.json().optionalText("job_file").orElse(""));
        return file.isEmpty()
                ? "Results"
                : NumberFormats.clip(file.replaceFirst("(?<=.)\\.[^.]*$", ""), NumberFormats.LABEL);
    }
}

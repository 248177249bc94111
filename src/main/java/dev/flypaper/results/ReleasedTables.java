package dev.flypaper.results;

import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Settings;
import dev.flypaper.model.TermRole;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fills in the columns that the first release did not write, as far as the documents need them. No other class knows
 * that release's wording, or the names of its models and terms.
 *
 * @param job the resolved job of run.json
 */
record ReleasedTables(Tables stored, Settings job) implements Tables {
    @Override
    public void scan(ResultTable table, RowSink sink) {
        boolean kinked = job.values().toString().contains("kinked-budget");
        Map<String, @Nullable Object> design = design();
        stored.read(table, row -> {
            if (table == ResultTable.ESTIMATES && row.text("role").isEmpty()) {
                row.set("role", role(row.text("term"), kinked).label());
                row.set(
                        "note_codes",
                        Stream.of(row.text("note").split(TableRow.BETWEEN_NOTES, -1))
                                .map(note -> note.equals("no bootstrap replicates")
                                        ? NoticeCode.NO_REPLICATES.label()
                                        : "other")
                                .collect(Collectors.joining(" ")));
            } else if (table == ResultTable.FITS && row.text("model").isEmpty()) {
                design.forEach(row::set);
            }
            sink.add(row.values());
        });
    }

    private static TermRole role(String term, boolean kinked) {
        return switch (kinked ? term.substring(0, term.indexOf(':') + 1) : "") {
            case "demand:" -> TermRole.STRUCTURAL;
            case "mean:" -> TermRole.SCENARIO;
            case "sd:" -> TermRole.SCENARIO_DETAIL;
            default -> term.equals("elasticity:price") ? TermRole.HEADLINE : TermRole.ofPlain(term);
        };
    }

    /** Those of the job's keys that its grid leaves alone, by column. */
    private Map<String, @Nullable Object> design() {
        Settings bootstrap = job.block("bootstrap");
        Map<String, @Nullable Object> design = new HashMap<>(bootstrap.values());
        design.putAll(job.block("model").values());
        design.keySet().retainAll(Set.of("type", "outcome", "scheme", "replicates", "seed", "cluster", "strata"));
        design.keySet().removeIf(job.block("grid").values().toString()::contains);
        design.put("model", design.remove("type"));
        return design;
    }
}

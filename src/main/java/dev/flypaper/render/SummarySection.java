package dev.flypaper.render;

import dev.flypaper.message.MessageText;
import dev.flypaper.model.Settings;
import dev.flypaper.results.ResultTable;
import dev.flypaper.results.RunRecord;
import dev.flypaper.results.Tables;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** What was run, and what a reader must know before the numbers. A message that specifications share is told once. */
final class SummarySection {
    private static final int MOST_OF_A_LEVEL = 20;
    private static final int UNFOLDED = 6;
    private static final int MOST_NAMED = 3;

    private SummarySection() {}

    /** Who a message is about. */
    private static final class Holders {
        final List<String> named = new ArrayList<>();
        long count;
    }

    /** The messages of one level. */
    private static final class Level {
        final String name;
        final Map<String, Holders> messages = new LinkedHashMap<>();
        long leftOut;

        Level(String name) {
            this.name = name;
        }

        void add(String spec, String text) {
            if (messages.size() == MOST_OF_A_LEVEL && !messages.containsKey(text)) {
                leftOut++;
                return;
            }
            Holders holders = messages.computeIfAbsent(text, absent -> new Holders());
            if (!spec.isEmpty() && ++holders.count <= MOST_NAMED) {
                holders.named.add(NumberFormats.clip(spec, NumberFormats.LABEL));
            }
        }

        Html html(long specifications) {
            Html shown = new Html();
            Html folded = new Html();
            int index = 0;
            for (Map.Entry<String, Holders> message : messages.entrySet()) {
                Html item = new Html().text(NumberFormats.clip(message.getKey(), NumberFormats.MESSAGE));
                Holders holders = message.getValue();
                if (specifications > 1 && holders.count > 0) {
                    String more = holders.count > MOST_NAMED
                            ? " and " + NumberFormats.whole(holders.count - MOST_NAMED) + " more"
                            : "";
                    item.element(
                            "small",
                            holders.count == specifications
                                    ? "Every specification"
                                    : String.join("; ", holders.named) + more);
                }
                (index++ < UNFOLDED ? shown : folded).add(notice(name, item));
            }
            if (leftOut > 0) {
                folded.aside("The messages table has " + NumberFormats.whole(leftOut) + " more of this level.");
            }
            return index > UNFOLDED
                    ? shown.folded(NumberFormats.whole(index - UNFOLDED + leftOut) + " more like these", folded)
                    : shown;
        }
    }

    static Html of(Tables tables, RunRecord record, FitsSummary overview, List<SpecificationResult> details) {
        Level errors = new Level("error");
        Level warnings = new Level("warning");
        Level information = new Level("info");
        TableRow.scan(tables, ResultTable.MESSAGES, line -> {
            Level level = switch (line.text("level")) {
                case "error" -> errors;
                case "info" -> information;
                default -> warnings;
            };
            level.add(line.spec(), line.text("message"));
        });
        Html html = new Html().element("p class=lead", lead(record, overview)).element("h2", "Read this first");
        long failed = overview.specifications() - overview.fitted();
        if (failed > 0 && overview.specifications() > 1) {
            html.add(notice(
                    "error",
                    NumberFormats.whole(failed) + " of " + MessageText.count(overview.specifications(), "specification")
                            + " could not be fitted."));
        }
        html.add(errors.html(overview.specifications())).add(warnings.html(overview.specifications()));
        FitsSummary.Outcomes replicates = overview.replicates();
        if (overview.specifications() > 1 && replicates.total() > replicates.ok()) {
            html.add(notice("info", "Replicates over all specifications: " + replicates.describe() + "."));
        }
        html.add(information.html(overview.specifications()));
        Optional<String> noted = commonestNote(details);
        noted.ifPresent(text -> html.add(notice("info", text)));
        if (replicates.total() == 0 && overview.fitted() > 0) {
            html.add(
                    notice(
                            "info",
                            "There are no bootstrap replicates, so the only standard errors are analytic, and there are no intervals."));
        } else if (replicates.total() == replicates.ok() && failed == 0) {
            html.add(notice(
                    "good",
                    (warnings.messages.isEmpty() && noted.isEmpty() ? "There are no warnings. " : "")
                            + "No replicate failed or ended on a boundary."));
        }
        return html;
    }

    /** Some faults, such as too few draws for an interval, are notes on terms and not messages. */
    private static Optional<String> commonestNote(List<SpecificationResult> details) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        details.forEach(detail -> detail.terms.values().forEach(term -> counts.merge(term.note(), 1, Integer::sum)));
        counts.remove("");
        return counts.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(note -> "Read the notes under the estimates. "
                        + (counts.size() > 1 ? "The commonest, on " : "There is one, on ")
                        + MessageText.count(note.getValue(), "estimate") + ": "
                        + NumberFormats.clip(note.getKey(), NumberFormats.MESSAGE)
                                .replaceFirst("\\.$", "") + ".");
    }

    static Html notice(String level, String text) {
        return notice(level, new Html().text(text));
    }

    private static Html notice(String level, Html content) {
        String word = switch (level) {
            case "error" -> "Failed";
            case "warning" -> "Warning";
            case "good" -> "OK";
            default -> "Note";
        };
        return new Html()
                .element(
                        "p class='notice " + level + "'",
                        new Html().element("b", word).text(" ").element("span", content));
    }

    /** A grid may change any of the job's keys, so little is said of a job that has one. */
    private static String lead(RunRecord record, FitsSummary overview) {
        Settings bootstrap = record.job().block("bootstrap");
        long replicates = overview.replicates().total();
        Settings model = record.job().block("model");
        Map<String, Object> grid = record.job().block("grid").values();
        if (!grid.isEmpty()) {
            String type = grid.toString().contains("type")
                    ? ""
                    : model.optionalText("type")
                            .map(name -> "Model: " + name + ". ")
                            .orElse("");
            return type + MessageText.count(overview.specifications(), "specification") + ", with "
                    + MessageText.count(replicates, "replicate") + " in all.";
        }

        String lead = "Model: " + model.optionalText("type").orElse("unknown")
                + model.optionalText("outcome").map(outcome -> " of " + outcome).orElse("")
                + overview.first().stream()
                        .map(fit -> ", n = " + NumberFormats.whole(fit.rows()))
                        .collect(Collectors.joining())
                + ".";
        if (replicates > 0) {
            lead += " Bootstrap: "
                    + MessageText.count(
                            replicates, bootstrap.optionalText("scheme").orElse("pairs") + " replicate")
                    + bootstrap
                            .optionalText("cluster")
                            .map(cluster -> ", clustered by " + cluster)
                            .orElse("")
                    + bootstrap
                            .optionalText("strata")
                            .map(strata -> ", within strata of " + strata)
                            .orElse("")
                    + ".";
        }
        return NumberFormats.clip(lead, NumberFormats.MESSAGE);
    }
}

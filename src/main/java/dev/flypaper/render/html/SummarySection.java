package dev.flypaper.render.html;

import static dev.flypaper.message.MessageText.whole;
import static dev.flypaper.render.NumberFormats.message;

import dev.flypaper.message.MessageText;
import dev.flypaper.render.Footnotes;
import dev.flypaper.render.Ranking;
import dev.flypaper.render.RunOverview;
import dev.flypaper.render.SharedMessage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a reader must know before using the numbers. A message that specifications share is told once. */
final class SummarySection {
    private static final int MOST_OF_A_LEVEL = 20;
    private static final int UNFOLDED = 6;

    private SummarySection() {}

    static Html of(RunOverview run) {
        List<SharedMessage> messages = SharedMessage.read(run.tables(), row -> !Ranking.explainsOutsider(row));
        int all = run.specifications();
        Html html = new Html().element("h2", "Warnings and notes");
        long failed = all - run.fitted();
        if (failed > 0 && all > 1) {
            html.add(notice(
                    "error",
                    whole(failed) + " of " + MessageText.count(all, "specification") + " could not be fitted."));
        }
        html.add(list(messages, "error", all)).add(list(messages, "warning", all));
        RunOverview.Endings replicates = run.replicates();
        if (all > 1 && replicates.total() > replicates.ok()) {
            html.add(notice("info", "Replicates over all specifications: " + replicates.describe() + "."));
        }
        html.add(list(messages, "info", all));
        Optional<String> noted = commonestNote(run);
        noted.ifPresent(text -> html.add(notice("info", text)));
        if (replicates.total() == 0 && failed < all) {
            String text = "There are no bootstrap replicates, so the only standard errors are analytic,";
            html.add(notice("info", text + " and there are no intervals."));
        } else if (replicates.total() == replicates.ok() && failed == 0) {
            boolean quiet = noted.isEmpty()
                    && messages.stream().allMatch(each -> each.level().equals("info"));
            html.add(notice(
                    "good", (quiet ? "There are no warnings. " : "") + "No replicate failed or ended on a boundary."));
        }
        return html;
    }

    /** The messages of one level. */
    private static Html list(List<SharedMessage> all, String level, int specifications) {
        List<SharedMessage> messages =
                all.stream().filter(each -> each.level().equals(level)).toList();
        Html shown = new Html();
        Html folded = new Html();
        for (int k = 0; k < Math.min(MOST_OF_A_LEVEL, messages.size()); k++) {
            Html item = new Html().text(message(messages.get(k).text()));
            int holders = messages.get(k).specifications().size();
            if (specifications > 1 && holders > 0) {
                String named = messages.get(k).holders();
                item.element("small", holders == specifications ? "Every specification" : named);
            }
            (k < UNFOLDED ? shown : folded).add(notice(level, item));
        }
        folded.leftOut(messages.size() - MOST_OF_A_LEVEL, "message", "messages");
        return messages.size() > UNFOLDED
                ? shown.folded(whole(messages.size() - UNFOLDED) + " more like these", folded)
                : shown;
    }

    /** Some faults, such as too few draws for an interval, are notes on terms and not messages. */
    private static Optional<String> commonestNote(RunOverview run) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        run.shown().values().stream()
                .flatMap(spec -> spec.terms.values().stream())
                .flatMap(term -> Footnotes.notes(term).stream())
                .forEach(note -> counts.merge(note, 1, Integer::sum));
        return counts.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(note -> "Read the notes under the estimates. "
                        + (counts.size() > 1 ? "The commonest, on " : "There is one, on ")
                        + MessageText.count(note.getValue(), "estimate") + ": "
                        + message(note.getKey()).replaceFirst("\\.$", "") + ".");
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
        Html inner = new Html().element("b", word).text(" ").element("span", content);
        return new Html().element("p class='notice " + level + "'", inner);
    }
}

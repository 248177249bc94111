package dev.flypaper.results;

import dev.flypaper.data.Selection;
import dev.flypaper.engine.Cautions;
import dev.flypaper.engine.Session;
import dev.flypaper.engine.Study;
import dev.flypaper.engine.Summary;
import dev.flypaper.model.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a reader must be told, in the words that the console, the {@code messages} table and the report share. */
public final class Messages {
    /** The level is {@code error} for a specification that failed, {@code warning}, or {@code info}. */
    public record Message(String level, String text) {
        public boolean isInfo() {
            return level.equals("info");
        }
    }

    private Messages() {}

    public static List<Message> ofRun(Session session) {
        return Stream.concat(session.warnings().stream(), Cautions.ofSamples(session.studies()).stream())
                .map(text -> new Message("warning", text))
                .toList();
    }

    public static List<Message> of(Study study) {
        List<Message> messages = new ArrayList<>();
        study.failure().ifPresent(reason -> messages.add(new Message("error", "Not fitted: " + reason)));
        study.warnings().forEach(text -> messages.add(new Message("warning", text)));
        study.summary().map(Summary::tally).ifPresent(tally -> {
            String outOf =
                    " of " + Words.count(study.specification().bootstrap().replicates(), "replicate");
            if (tally.failed() > 0 && !Cautions.tooManyFailed(tally)) {
                messages.add(new Message(
                        "info",
                        tally.failed() + outOf + " failed and are left out: " + Cautions.reasons(tally.failures())
                                + "."));
            }
            if (tally.boundary() > 0) {
                messages.add(new Message(
                        "info",
                        tally.boundary() + outOf + " ended on a boundary and are kept: "
                                + Cautions.reasons(tally.boundaries()) + "."));
            }
        });
        study.selection().ifPresent(selection -> {
            if (!selection.dropped().isEmpty()) {
                String causes = selection.dropped().entrySet().stream()
                        .map(cause -> String.format(Locale.ROOT, "%s (%,d)", cause.getKey(), cause.getValue()))
                        .collect(Collectors.joining("; "));
                messages.add(
                        new Message("info", "Dropped " + Words.count(dropped(selection), "row") + ": " + causes + "."));
            }
            if (selection.excluded() > 0) {
                messages.add(
                        new Message("info", "data.where leaves out " + Words.count(selection.excluded(), "row") + "."));
            }
        });
        return messages;
    }

    static long dropped(Selection selection) {
        return selection.dropped().values().stream().mapToLong(count -> count).sum();
    }
}

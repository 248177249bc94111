package dev.flypaper.results;

import dev.flypaper.data.EstimationSample;
import dev.flypaper.engine.BootstrapSummary;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.RunWarnings;
import dev.flypaper.engine.SpecificationState;
import dev.flypaper.message.MessageText;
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

    public static List<Message> ofRun(PreparedJob session) {
        return Stream.concat(session.warnings().stream(), RunWarnings.ofSamples(session.studies()).stream())
                .map(text -> new Message("warning", text))
                .toList();
    }

    public static List<Message> of(SpecificationState study) {
        List<Message> messages = new ArrayList<>();
        study.failure().ifPresent(reason -> messages.add(new Message("error", "Not fitted: " + reason)));
        study.warnings().forEach(text -> messages.add(new Message("warning", text)));
        study.summary().map(BootstrapSummary::tally).ifPresent(tally -> {
            String outOf =
                    " of " + MessageText.count(study.specification().bootstrap().replicates(), "replicate");
            if (tally.failed() > 0 && !RunWarnings.tooManyFailed(tally)) {
                messages.add(new Message(
                        "info",
                        tally.failed() + outOf + " failed and are left out: " + RunWarnings.reasons(tally.failures())
                                + "."));
            }
            if (tally.boundary() > 0) {
                messages.add(new Message(
                        "info",
                        tally.boundary() + outOf + " ended on a boundary and are kept: "
                                + RunWarnings.reasons(tally.boundaries()) + "."));
            }
        });
        study.selection().ifPresent(selection -> {
            if (!selection.dropped().isEmpty()) {
                String causes = selection.dropped().entrySet().stream()
                        .map(cause -> String.format(Locale.ROOT, "%s (%,d)", cause.getKey(), cause.getValue()))
                        .collect(Collectors.joining("; "));
                messages.add(new Message(
                        "info", "Dropped " + MessageText.count(dropped(selection), "row") + ": " + causes + "."));
            }
            if (selection.excluded() > 0) {
                messages.add(new Message(
                        "info", "data.where leaves out " + MessageText.count(selection.excluded(), "row") + "."));
            }
        });
        return messages;
    }

    static long dropped(EstimationSample selection) {
        return selection.dropped().values().stream().mapToLong(count -> count).sum();
    }
}

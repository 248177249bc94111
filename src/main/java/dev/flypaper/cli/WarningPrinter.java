package dev.flypaper.cli;

import dev.flypaper.engine.PreparedJob;
import dev.flypaper.results.Messages;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Tells each warning once, as soon as it is known. One that many specifications share is told for all together. */
final class WarningPrinter {
    private static final int MOST_AT_ONCE = 25;
    private static final int MOST_NAMED = 3;

    private final Terminal terminal;
    private final PreparedJob session;
    private final Set<String> told = new HashSet<>();

    WarningPrinter(Terminal terminal, PreparedJob session) {
        this.terminal = terminal;
        this.session = session;
    }

    void tellNew() {
        Messages.ofRun(session).stream()
                .map(Messages.Message::text)
                .filter(told::add)
                .forEach(terminal::warn);
        Map<String, List<String>> holders = new LinkedHashMap<>();
        session.studies().stream()
                .sorted(Comparator.comparing(study -> study.failure().isEmpty()))
                .forEach(study -> Messages.of(study).stream()
                        .filter(message -> !message.isInfo() && told.add(study.id() + "\n" + message.text()))
                        .forEach(message -> holders.computeIfAbsent(message.text(), text -> new ArrayList<>())
                                .add(study.id())));
        holders.entrySet().stream()
                .limit(MOST_AT_ONCE)
                .forEach(entry -> terminal.warn(where(entry.getValue()) + entry.getKey()));
        if (holders.size() > MOST_AT_ONCE) {
            terminal.warn((holders.size() - MOST_AT_ONCE) + " more warnings are in the messages table.");
        }
    }

    private String where(List<String> ids) {
        if (ids.size() == session.studies().size()) {
            return "";
        }
        String named = ids.stream().limit(MOST_NAMED).collect(Collectors.joining("; "));
        return "[" + named + (ids.size() > MOST_NAMED ? " and " + (ids.size() - MOST_NAMED) + " more" : "") + "] ";
    }
}

package dev.flypaper.render;

import dev.flypaper.message.MessageText;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.results.ResultTable;
import dev.flypaper.results.TableRow;
import dev.flypaper.results.Tables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A row of {@code messages} with all the specifications that have it, so that it is told once. */
public record SharedMessage(String level, String text, List<String> specifications) {
    private static final int MOST_NAMED = 3;

    /** Of the rows that pass a test. A message of the whole run has no specification. */
    public static List<SharedMessage> read(Tables tables, Predicate<TableRow> wanted) {
        Map<String, SharedMessage> byText = new LinkedHashMap<>();
        tables.read(ResultTable.MESSAGES, row -> {
            if (wanted.test(row)) {
                SharedMessage shared = byText.computeIfAbsent(
                        row.text("message"), text -> new SharedMessage(row.text("level"), text, new ArrayList<>()));
                if (!row.spec().isEmpty()) {
                    shared.specifications.add(row.spec());
                }
            }
        });
        return byText.values().stream()
                .sorted(Comparator.comparing(SharedMessage::isAmongWarnings))
                .toList();
    }

    public static boolean isInfo(TableRow message) {
        return message.text("level").equals(NoticeCode.Level.INFO.label());
    }

    /** The run's own messages and errors come before the specifications' warnings, of which there may be thousands. */
    private boolean isAmongWarnings() {
        return !specifications.isEmpty() && !level.equals(NoticeCode.Level.ERROR.label());
    }

    /** The first few of its specifications. */
    public String holders() {
        String named = specifications.stream()
                .limit(MOST_NAMED)
                .map(NumberFormats::label)
                .collect(Collectors.joining("; "));
        int more = specifications.size() - MOST_NAMED;
        return more > 0 ? named + " and " + MessageText.whole(more) + " more" : named;
    }
}

package dev.flypaper.render;

import dev.flypaper.message.NoticeCode;
import dev.flypaper.results.ResultTable;
import dev.flypaper.results.TableRow;
import dev.flypaper.results.Tables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * One group's specifications from best to worst, and the followed terms before and after the choice among them.
 *
 * @param followed has no rows unless the job has {@code compare}
 */
public record Ranking(TextTable specifications, TextTable followed) {
    private static final int MOST_GROUPS = 5;
    private static final int MOST_RANKED = 12;
    private static final int MOST_OUTSIDERS = 8;

    /** Of the groups with more than one specification. */
    public static List<Ranking> read(Tables tables) {
        Map<Long, List<TableRow>> groups = new TreeMap<>();
        tables.read(
                ResultTable.COMPARISONS,
                row -> groups.computeIfAbsent(row.whole("group"), absent -> new ArrayList<>())
                        .add(row));
        return groups.values().stream()
                .filter(group -> group.size() > 1)
                .limit(MOST_GROUPS)
                .map(group -> group.stream()
                        .sorted(Comparator.comparingDouble(row -> row.number("delta_aic")))
                        .toList())
                .map(ranked -> new Ranking(
                        specifications(ranked), followed(tables, ranked.get(0).spec())))
                .toList();
    }

    /** A line for each specification that is outside the largest group, which says why. */
    public static List<String> outsiders(Tables tables) {
        List<SharedMessage> reasons = SharedMessage.read(tables, Ranking::explainsOutsider);
        return Stream.concat(
                        reasons.stream().limit(MOST_OUTSIDERS).map(each -> each.holders() + ": " + each.text()),
                        Stream.of(TextTable.leftOut(reasons.size() - MOST_OUTSIDERS, "reason", "messages"))
                                .filter(line -> !line.isEmpty()))
                .toList();
    }

    public static boolean explainsOutsider(TableRow message) {
        return message.text("code").equals(NoticeCode.NOT_COMPARABLE.label());
    }

    private static TextTable specifications(List<TableRow> ranked) {
        TextTable table =
                new TextTable(List.of("Ranked by AIC", "penalty", "above best", "wins", "Vuong", "p", "out of bag"));
        for (TableRow row : ranked.subList(0, Math.min(MOST_RANKED, ranked.size()))) {
            double penalty = row.number("penalty");
            String wins = NumberFormats.decimals(100 * row.number("wins"), 1);
            table.add(
                    NumberFormats.label(row.spec()),
                    NumberFormats.decimals(penalty, penalty == Math.rint(penalty) ? 0 : 2),
                    NumberFormats.decimals(row.number("delta_aic"), 2),
                    wins.isEmpty() ? "" : wins + "%",
                    NumberFormats.decimals(row.number("vuong"), 2),
                    NumberFormats.pValue(row.number("p_value")),
                    NumberFormats.decimals(row.number("out_of_bag"), 5));
        }
        boolean resampled = Double.isFinite(ranked.get(0).number("wins"));
        return table.note((resampled ? "A specification wins the replicates in which it has the lowest AIC. " : "")
                        + "Vuong's test is against the best, and is not valid for nested models.")
                .note(TextTable.leftOut(ranked.size() - MOST_RANKED, "specification", "comparisons"));
    }

    private static TextTable followed(Tables tables, String best) {
        Map<String, TableRow> own = new HashMap<>();
        List<TableRow> across = new ArrayList<>();
        tables.read(ResultTable.ACROSS, Map.of(best, across), List::add);
        if (!across.isEmpty()) {
            tables.read(ResultTable.ESTIMATES, Map.of(best, own), (terms, row) -> terms.put(row.text("term"), row));
        }
        TextTable table = new TextTable(List.of("Term", "from", "estimate", "boot se", "interval", "p"));
        BiConsumer<String, TableRow> add = (source, row) -> table.add(
                row.text("term"),
                source,
                NumberFormats.number(row.number("estimate")),
                NumberFormats.number(row.number("std_error")),
                NumberFormats.interval(row.number("conf_low"), row.number("conf_high")),
                NumberFormats.pValue(row.number("p_value")));
        for (TableRow row : across) {
            boolean selected = row.text("summary").equals("selected");
            TableRow before = own.getOrDefault(row.text("term"), own.get("derived:" + row.text("term")));
            if (selected && before != null) {
                add.accept("the best, as if it were given", before);
            }
            add.accept(selected ? "the best, allowing for the search" : "the median specification", row);
        }
        return table;
    }
}

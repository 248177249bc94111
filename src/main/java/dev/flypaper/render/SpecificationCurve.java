package dev.flypaper.render;

import dev.flypaper.results.ResultTable;
import dev.flypaper.results.Tables;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A term's estimate in every specification, in rising order, with the choices beneath. */
final class SpecificationCurve {
    private static final int MOST_SPECIFICATIONS = 2000;
    private static final int MOST_POINTS = 20_000;
    private static final int MOST_TERMS = 200;
    private static final int MOST_TERMS_COUNTED = 5000;
    private static final int LONGEST_ID = 120;
    /** An axis with more choices than this is shown in as many ranges. */
    private static final int MOST_CHOICES = 12;

    private SpecificationCurve() {}

    static Html of(Tables tables, FitsSummary overview) {
        Map<String, Integer> places = sample(tables, overview.fitted());
        Map<String, Integer> counts = new LinkedHashMap<>();
        TableRow.scan(tables, ResultTable.ESTIMATES, places, (place, line) -> {
            String term = line.text("term");
            if (Double.isFinite(line.number("estimate"))
                    && (counts.size() < MOST_TERMS_COUNTED || counts.containsKey(term))) {
                counts.merge(term, 1, Integer::sum);
            }
        });
        counts.values().removeIf(count -> count < 2);
        if (counts.isEmpty()) {
            return new Html();
        }
        Map<String, List<List<@Nullable Object>>> points = new LinkedHashMap<>();
        counts.entrySet().stream()
                .sorted(Comparator.<Map.Entry<String, Integer>>comparingInt(term -> -term.getValue())
                        .thenComparing(term -> term.getKey().contains("(intercept)"))
                        .thenComparing(term -> !term.getKey().equals("elasticity:price")))
                .limit(Math.min(MOST_TERMS, MOST_POINTS / places.size()))
                .forEach(term -> points.put(term.getKey(), new ArrayList<>()));
        TableRow.scan(tables, ResultTable.ESTIMATES, places, (place, line) -> {
            List<List<@Nullable Object>> curve = points.get(line.text("term"));
            if (curve != null && Double.isFinite(line.number("estimate"))) {
                curve.add(Chart.tuple(
                        place,
                        shortened(line.number("estimate")),
                        shortened(line.number("conf_low")),
                        shortened(line.number("conf_high"))));
            }
        });
        Chart chart = new Chart("specifications")
                .with(
                        "ids",
                        places.keySet().stream()
                                .map(id -> NumberFormats.clip(id, LONGEST_ID))
                                .toList())
                .with(
                        "terms",
                        points.keySet().stream()
                                .map(term -> NumberFormats.clip(term, NumberFormats.LABEL))
                                .toList())
                .with("points", List.copyOf(points.values()));
        addChoices(chart, tables, places);
        return new Html()
                .element("h2", "Specification curve")
                .add(chart.figure(
                        "One term's estimate and bootstrap interval in each specification that has it, in rising order."
                                + " Marks beneath show that specification's choices. An interval in grey covers zero."
                                + " A coefficient's units may differ between forms of a model."
                                + (places.size() < overview.fitted()
                                        ? " Shown are " + NumberFormats.whole(places.size()) + " of "
                                                + NumberFormats.whole(overview.fitted())
                                                + " fitted specifications, picked at random."
                                        : "")
                                + (points.size() < counts.size()
                                        ? " The menu has only the " + points.size() + " commonest terms."
                                        : "")));
    }

    /** Knuth's selection sampling. Taking every k-th would fall into step with the grid's axes. */
    private static Map<String, Integer> sample(Tables tables, long fitted) {
        Map<String, Integer> places = new LinkedHashMap<>();
        SplittableRandom random = new SplittableRandom(1);
        long[] left = {fitted};
        TableRow.scan(tables, ResultTable.FITS, line -> {
            if (!line.text("status").equals("failed")
                    && random.nextLong(left[0]--) < MOST_SPECIFICATIONS - places.size()) {
                places.put(line.spec(), places.size());
            }
        });
        return places;
    }

    /** Gives each axis a heading row and a row for each choice, and each specification its rows. */
    private static void addChoices(Chart chart, Tables tables, Map<String, Integer> places) {
        Map<String, Map<String, List<Integer>>> axes = new LinkedHashMap<>();
        TableRow.scan(
                tables,
                ResultTable.SPECS,
                places,
                (place, line) -> axes.computeIfAbsent(line.text("axis"), axis -> new LinkedHashMap<>())
                        .computeIfAbsent(line.text("choice"), choice -> new ArrayList<>())
                        .add(place));
        List<String> rows = new ArrayList<>();
        List<Integer> headings = new ArrayList<>();
        List<List<Integer>> marks = Stream.<List<Integer>>generate(ArrayList::new)
                .limit(places.size())
                .toList();
        axes.forEach((axis, holders) -> {
            headings.add(rows.size());
            rows.add(NumberFormats.clip(axis, NumberFormats.LABEL));
            List<String> choices = new ArrayList<>(holders.keySet());
            if (choices.stream().allMatch(choice -> choice.matches("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?"))) {
                choices.sort(Comparator.comparingDouble(Double::parseDouble));
            }
            int ranges = Math.min(MOST_CHOICES, choices.size());
            for (int k = 0; k < ranges; k++) {
                List<String> range = choices.subList(k * choices.size() / ranges, (k + 1) * choices.size() / ranges);
                range.forEach(choice -> holders.getOrDefault(choice, List.of())
                        .forEach(place -> marks.get(place).add(rows.size())));
                rows.add(NumberFormats.clip(
                        range.get(0) + (range.size() > 1 ? " to " + range.get(range.size() - 1) : ""),
                        NumberFormats.LABEL));
            }
        });
        chart.with("rows", rows).with("headings", headings).with("marks", marks);
    }

    private static Object shortened(double value) {
        return Double.isFinite(value) ? BigDecimal.valueOf(value).round(new MathContext(7)) : value;
    }
}

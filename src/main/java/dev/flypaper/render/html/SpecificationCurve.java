package dev.flypaper.render.html;

import static dev.flypaper.message.MessageText.whole;
import static dev.flypaper.render.NumberFormats.label;
import static dev.flypaper.render.NumberFormats.shortened;

import dev.flypaper.design.Design;
import dev.flypaper.model.TermRole;
import dev.flypaper.render.RunOverview;
import dev.flypaper.results.ResultTable;
import dev.flypaper.results.TableRow;
import dev.flypaper.results.Tables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A term's estimate in every specification, in rising order, with the choices beneath. */
final class SpecificationCurve {
    private static final int MOST_SPECIFICATIONS = 2000;
    private static final int MOST_POINTS = 20_000;
    private static final int MOST_TERMS = 200;
    private static final int MOST_TERMS_COUNTED = 5000;

    /** An axis with more choices than this is shown in as many ranges. */
    private static final int MOST_CHOICES = 12;

    private SpecificationCurve() {}

    static Html of(RunOverview run) {
        Tables tables = run.tables();
        Map<String, Integer> places = sample(run);
        Set<String> headlines = new HashSet<>();
        Map<String, Integer> counts = new LinkedHashMap<>();
        tables.read(ResultTable.ESTIMATES, places, (place, row) -> {
            String term = row.text("term");
            if (Double.isFinite(row.number("estimate"))
                    && (counts.size() < MOST_TERMS_COUNTED || counts.containsKey(term))) {
                counts.merge(term, 1, Integer::sum);
            }
            if (row.text("role").equals(TermRole.HEADLINE.label())) {
                headlines.add(term);
            }
        });
        counts.values().removeIf(count -> count < 2);
        if (counts.isEmpty()) {
            return new Html();
        }
        Map<String, List<List<@Nullable Object>>> points = new LinkedHashMap<>();
        counts.entrySet().stream()
                .sorted(Comparator.<Map.Entry<String, Integer>>comparingInt(term -> -term.getValue())
                        .thenComparing(term -> term.getKey().contains(Design.INTERCEPT))
                        .thenComparing(term -> !headlines.contains(term.getKey())))
                .limit(Math.min(MOST_TERMS, MOST_POINTS / places.size()))
                .forEach(term -> points.put(term.getKey(), new ArrayList<>()));
        tables.read(ResultTable.ESTIMATES, places, (place, row) -> {
            List<List<@Nullable Object>> curve = points.get(row.text("term"));
            if (curve != null && Double.isFinite(row.number("estimate"))) {
                curve.add(Chart.tuple(
                        place,
                        shortened(row.number("estimate"), 7),
                        shortened(row.number("conf_low"), 7),
                        shortened(row.number("conf_high"), 7)));
            }
        });
        Chart chart = new Chart("specifications")
                .with("ids", Chart.labels(places.keySet()))
                .with("terms", Chart.labels(points.keySet()))
                .with("points", List.copyOf(points.values()));
        addChoices(chart, tables, places);
        String caption =
                "One term's estimate and bootstrap interval in each specification that has it, in rising order."
                        + " Marks beneath show that specification's choices. An interval in grey covers zero."
                        + " A coefficient's units may differ between forms of a model.";
        if (places.size() < run.fitted()) {
            caption += " Shown are " + whole(places.size()) + " of " + whole(run.fitted())
                    + " fitted specifications, picked at random.";
        }
        if (points.size() < counts.size()) {
            caption += " The menu has only the " + points.size() + " commonest terms.";
        }
        return new Html().element("h2", "Specification curve").add(chart.figure(caption));
    }

    /** Knuth's selection sampling. Taking every k-th would fall into step with the grid's axes. */
    private static Map<String, Integer> sample(RunOverview run) {
        Map<String, Integer> places = new LinkedHashMap<>();
        SplittableRandom random = new SplittableRandom(1);
        long left = run.fitted();
        for (TableRow fit : run.fits()) {
            if (RunOverview.isFitted(fit) && random.nextLong(left--) < MOST_SPECIFICATIONS - places.size()) {
                places.put(fit.spec(), places.size());
            }
        }
        return places;
    }

    /** Gives each axis a heading row and a row for each choice, and each specification its rows. */
    private static void addChoices(Chart chart, Tables tables, Map<String, Integer> places) {
        Map<String, Map<String, List<Integer>>> axes = new LinkedHashMap<>();
        tables.read(
                ResultTable.SPECS,
                places,
                (place, row) -> axes.computeIfAbsent(row.text("axis"), axis -> new LinkedHashMap<>())
                        .computeIfAbsent(row.text("choice"), choice -> new ArrayList<>())
                        .add(place));
        List<String> rows = new ArrayList<>();
        List<Integer> headings = new ArrayList<>();
        List<List<Integer>> marks = Stream.<List<Integer>>generate(ArrayList::new)
                .limit(places.size())
                .toList();
        axes.forEach((axis, holders) -> {
            headings.add(rows.size());
            rows.add(label(axis));
            List<String> choices = new ArrayList<>(holders.keySet());
            if (choices.stream().allMatch(choice -> choice.matches("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?"))) {
                choices.sort(Comparator.comparingDouble(Double::parseDouble));
            }
            int ranges = Math.min(MOST_CHOICES, choices.size());
            for (int k = 0; k < ranges; k++) {
                List<String> range = choices.subList(k * choices.size() / ranges, (k + 1) * choices.size() / ranges);
                range.forEach(choice -> holders.getOrDefault(choice, List.of())
                        .forEach(place -> marks.get(place).add(rows.size())));
                rows.add(label(range.get(0) + (range.size() > 1 ? " to " + range.get(range.size() - 1) : "")));
            }
        });
        chart.with("rows", rows).with("headings", headings).with("marks", marks);
    }
}

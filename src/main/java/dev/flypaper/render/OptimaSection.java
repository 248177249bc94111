package dev.flypaper.render;

import dev.flypaper.message.MessageText;
import dev.flypaper.results.ResultTable;
import dev.flypaper.results.Tables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which of one specification's starts reached which peak. */
final class OptimaSection {
    private static final int MOST_LISTED = 20;
    /** The first few peaks each have a group of starts. Then come all lower peaks, and the starts that failed. */
    private static final int APART = 5;

    private static final int LOWER = APART;
    private static final int FAILED = APART + 1;
    private static final int MOST_IN_A_GROUP = 300;
    private static final int MOST_PARAMETERS = 100;

    private final List<List<String>> listed = new ArrayList<>();
    private final List<List<Start>> groups =
            Stream.<List<Start>>generate(ArrayList::new).limit(FAILED + 1).toList();
    private final int[] sizes = new int[FAILED + 1];
    private final List<String> parameters = new ArrayList<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private long peaks;
    private double highest;
    private long starts;
    private long number;
    private int parameter;
    private @Nullable Start current;

    private record Start(long number, double[] initial) {}

    static Map<String, OptimaSection> read(Tables tables, Set<String> specifications) {
        Map<String, OptimaSection> all = new HashMap<>();
        specifications.forEach(id -> all.put(id, new OptimaSection()));
        TableRow.scan(tables, ResultTable.OPTIMA, all, OptimaSection::addPeak);
        TableRow.scan(tables, ResultTable.STARTS, all, OptimaSection::addStart);
        return all;
    }

    /** @param preferred the parameters to plot, if they vary */
    Html html(List<String> preferred, String heading) {
        if (starts < 2) {
            return new Html();
        }
        List<List<String>> rows = new ArrayList<>(listed);
        rows.add(0, List.of("Peak", "Log-likelihood", "Below the highest", "Starts", "Status"));
        Html html = new Html()
                .element(heading, "Starts and peaks")
                .element(
                        "p",
                        MessageText.count(starts, "start") + " found " + MessageText.count(peaks, "peak")
                                + (sizes[FAILED] > 0 ? ", and " + NumberFormats.whole(sizes[FAILED]) + " failed" : "")
                                + ". "
                                + NumberFormats.whole(sizes[0]) + " reached the highest, which is the estimate.")
                .element("div class=peaks", new Html().table(rows))
                .aside(
                        peaks > MOST_LISTED
                                ? "The optima table has " + MessageText.count(peaks - MOST_LISTED, "lower peak") + "."
                                : "");
        List<Start> kept = groups.stream().flatMap(List::stream).toList();
        List<Integer> axes = IntStream.range(0, parameters.size())
                .filter(j -> kept.stream()
                        .anyMatch(start -> start.initial()[j] != kept.get(0).initial()[j]))
                .boxed()
                .sorted(Comparator.comparing(j -> !preferred.contains(parameters.get(j))))
                .sorted(Comparator.comparing(j -> !preferred.contains(parameters.get(j))
                        && !parameters.get(j).startsWith("demand:")))
                .limit(2)
                .toList();
        List<List<Object>> series = new ArrayList<>();
        for (int group = 0; group <= FAILED; group++) {
            if (sizes[group] > 0) {
                String name = group == FAILED ? "Failed" : group == LOWER ? "Lower peaks" : "Peak " + (group + 1);
                series.add(List.of(
                        group,
                        name,
                        groups.get(group).stream()
                                .map(start -> Chart.tuple(place(start, axes, 0), place(start, axes, 1), start.number()))
                                .toList()));
            }
        }
        return html.add(new Chart("starts")
                .with(
                        "axes",
                        IntStream.range(0, 2)
                                .mapToObj(k -> k < axes.size()
                                        ? NumberFormats.clip(parameters.get(axes.get(k)), NumberFormats.LABEL)
                                        : "start")
                                .toList())
                .with("groups", series)
                .figure(
                        "Where each start began, marked by the peak that it reached. Starts may differ in other parameters too."
                                + (kept.size() < starts
                                        ? " Shown are " + NumberFormats.whole(kept.size()) + " of them: at most "
                                                + MOST_IN_A_GROUP + " of each kind, picked at random."
                                        : "")));
    }

    private static double place(Start start, List<Integer> axes, int axis) {
        return axis < axes.size() ? start.initial()[axes.get(axis)] : (double) start.number();
    }

    private void addPeak(TableRow line) {
        highest = peaks == 0 ? line.number("log_lik") : highest;
        if (++peaks <= MOST_LISTED) {
            listed.add(List.of(
                    NumberFormats.whole(line.whole("optimum")),
                    NumberFormats.decimals(line.number("log_lik"), 3),
                    peaks == 1 ? "" : NumberFormats.number(highest - line.number("log_lik")),
                    NumberFormats.whole(line.whole("starts")),
                    NumberFormats.clip(
                            line.text("message").isEmpty() ? line.text("status") : line.text("message"),
                            NumberFormats.LABEL)));
        }
    }

    /** A start has a run of rows, one for each parameter. Each group keeps a reservoir sample, so rare peaks all show. */
    private void addStart(TableRow line) {
        if (line.whole("start") != number) {
            number = line.whole("start");
            starts++;
            parameter = 0;
            long optimum = line.whole("optimum");
            int group = optimum < 1 ? FAILED : (int) Math.min(LOWER, optimum - 1);
            List<Start> kept = groups.get(group);
            int slot = ++sizes[group] <= MOST_IN_A_GROUP ? kept.size() : random.nextInt(sizes[group]);
            current = null;
            if (slot < MOST_IN_A_GROUP) {
                Start start = new Start(number, new double[starts == 1 ? MOST_PARAMETERS : parameters.size()]);
                if (slot == kept.size()) {
                    kept.add(start);
                } else {
                    kept.set(slot, start);
                }
                current = start;
            }
        }
        if (current != null && parameter < current.initial().length) {
            current.initial()[parameter++] = line.number("initial");
            if (starts == 1) {
                parameters.add(line.text("term"));
            }
        }
    }
}

package dev.flypaper.render.html;

import static dev.flypaper.message.MessageText.whole;
import static dev.flypaper.render.NumberFormats.decimals;
import static dev.flypaper.render.NumberFormats.label;
import static dev.flypaper.render.NumberFormats.number;

import dev.flypaper.message.MessageText;
import dev.flypaper.model.TermRole;
import dev.flypaper.numeric.Concat;
import dev.flypaper.render.SpecificationTables;
import dev.flypaper.render.TextTable;
import dev.flypaper.results.TableRow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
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

    private final TextTable listed =
            new TextTable(List.of("Peak", "Log-likelihood", "Below the highest", "Starts", "Status"));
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

    /** Of the parameters that vary, it plots first those that the job has searched, and then structural ones. */
    Html html(SpecificationTables spec, List<String> searched, String heading) {
        if (starts < 2) {
            return new Html();
        }
        List<String> structural = spec.withRole(TermRole.STRUCTURAL).stream()
                .map(term -> term.text("term"))
                .toList();
        String found = MessageText.count(starts, "start") + " found " + MessageText.count(peaks, "peak")
                + (sizes[FAILED] > 0 ? ", and " + whole(sizes[FAILED]) + " failed" : "");
        Html html = new Html()
                .element(heading, "Starts and peaks")
                .element("p", found + ". " + whole(sizes[0]) + " reached the highest, which is the estimate.")
                .element("div class=peaks", new Html().table(listed))
                .leftOut(peaks - MOST_LISTED, "peak", "optima");
        List<Start> kept = groups.stream().flatMap(List::stream).toList();
        List<Integer> axes = IntStream.range(0, parameters.size())
                .filter(j -> kept.stream()
                        .anyMatch(start -> start.initial()[j] != kept.get(0).initial()[j]))
                .boxed()
                .sorted(Comparator.comparing(
                        j -> searched.contains(parameters.get(j)) ? 0 : structural.contains(parameters.get(j)) ? 1 : 2))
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
        List<String> names = Concat.join(axes.stream().map(parameters::get).toList(), List.of("start", "start"));
        String caption =
                "Where each start began, marked by the peak that it reached. Starts may differ in other parameters too.";
        if (kept.size() < starts) {
            caption += " Shown are " + whole(kept.size()) + " of them: at most " + MOST_IN_A_GROUP
                    + " of each kind, picked at random.";
        }
        return html.add(new Chart("starts")
                .with("axes", Chart.labels(names.subList(0, 2)))
                .with("groups", series)
                .figure(caption));
    }

    private static double place(Start start, List<Integer> axes, int axis) {
        return axis < axes.size() ? start.initial()[axes.get(axis)] : (double) start.number();
    }

    void addPeak(TableRow row) {
        highest = peaks == 0 ? row.number("log_lik") : highest;
        if (++peaks <= MOST_LISTED) {
            listed.add(
                    whole(row.whole("optimum")),
                    decimals(row.number("log_lik"), 3),
                    peaks == 1 ? "" : number(highest - row.number("log_lik")),
                    whole(row.whole("starts")),
                    label(row.text("message").isEmpty() ? row.text("status") : row.text("message")));
        }
    }

    /** A start has a run of rows, one for each parameter. Each group keeps a reservoir sample, so rare peaks all show. */
    void addStart(TableRow row) {
        if (row.whole("start") != number) {
            number = row.whole("start");
            starts++;
            parameter = 0;
            long optimum = row.whole("optimum");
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
            current.initial()[parameter++] = row.number("initial");
            if (starts == 1) {
                parameters.add(row.text("term"));
            }
        }
    }
}

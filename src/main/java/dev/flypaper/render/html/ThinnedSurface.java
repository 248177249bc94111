package dev.flypaper.render.html;

import static dev.flypaper.message.MessageText.whole;
import static dev.flypaper.render.NumberFormats.decimals;
import static dev.flypaper.render.NumberFormats.message;

import dev.flypaper.message.MessageText;
import dev.flypaper.render.NumberFormats;
import dev.flypaper.render.SpecificationTables;
import dev.flypaper.results.TableRow;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A profile over an even grid of one or two parameters, with the second changing fastest. A grid too fine to draw is cut
 * into blocks, each shown by its most likely point, so that a narrow confidence region is never lost.
 */
final class ThinnedSurface {
    /** The 95% points of chi-square with 1 and 2 degrees of freedom. */
    private static final double[] CRITICAL = {3.841458820694124, 5.991464547107979};

    private static final int MOST_ON_A_CURVE = 500;
    private static final int MOST_ON_A_SIDE = 101;

    private final List<String> terms;
    private final double[] first;
    private final double[] last = new double[2];
    private final double[] least = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    private final double[] greatest = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
    private long points;
    private long inner;
    private long seen;
    private long missing;
    private String reason = "";
    private boolean reachesEdge;
    private double[] ratios = {};
    private double[] places = {};

    ThinnedSurface(TableRow row) {
        terms = Stream.of(row.text("term_1"), row.text("term_2"))
                .filter(term -> !term.isEmpty())
                .toList();
        first = new double[] {row.number("value_1"), row.number("value_2")};
    }

    void measure(TableRow row) {
        last[0] = row.number("value_1");
        last[1] = row.number("value_2");
        if (inner == points && (points == 0 || (terms.size() == 2 && last[0] == first[0]))) {
            inner++;
        }
        points++;
    }

    void add(TableRow row) {
        if (seen == 0) {
            ratios = new double[cells(0) * cells(1)];
            places = new double[cells(0)];
            Arrays.fill(ratios, Double.NaN);
        }
        long[] at = {Math.min(seen / inner, steps(0) - 1), seen % inner};
        seen++;
        int column = (int) (at[0] * cells(0) / steps(0));
        int cell = column * cells(1) + (int) (at[1] * cells(1) / steps(1));
        double ratio = row.number("lr");
        if (Double.isNaN(ratios[cell]) || ratio < ratios[cell]) {
            ratios[cell] = ratio;
            places[column] = row.number("value_1");
        }
        if (Double.isNaN(ratio) && missing++ == 0) {
            reason = row.text("message");
        }
        for (int axis = 0; axis < terms.size() && ratio <= critical(); axis++) {
            double value = row.number(axis == 0 ? "value_1" : "value_2");
            least[axis] = Math.min(least[axis], value);
            greatest[axis] = Math.max(greatest[axis], value);
            reachesEdge |= at[axis] == 0 || at[axis] == steps(axis) - 1;
        }
    }

    Html figure(SpecificationTables spec) {
        Stream<Double> estimate =
                terms.stream().map(spec.terms::get).map(term -> term == null ? Double.NaN : term.number("estimate"));
        Chart chart = new Chart(terms.size() == 1 ? "profile" : "surface")
                .with("axes", Chart.labels(terms))
                .with("critical", critical())
                .with("estimate", Chart.tuple(estimate.toArray()))
                .with(
                        "ratios",
                        Chart.tuple(
                                Arrays.stream(ratios).mapToObj(this::shortened).toArray()));
        return (terms.size() == 1 ? chart.with("places", places) : chart.with("sides", List.of(side(0), side(1))))
                .figure(caption());
    }

    private String caption() {
        String critical = decimals(critical(), 2);
        StringJoiner caption = new StringJoiner(" ");
        caption.add(
                        "The likelihood ratio: twice the fall in log-likelihood from the estimate, with the other parameters refitted.")
                .add(
                        terms.size() == 1
                                ? "The 95% region lies under the dashed line at " + critical + " (chi-square, 1 df)."
                                : "The outline is the 95% region, up to " + critical
                                        + " (chi-square, 2 df), and the diamond is the estimate.");
        if (least[0] > greatest[0]) {
            caption.add("No grid point is in it: use a finer grid around the estimate.");
        } else {
            caption.add("Its edge lies between grid points. Those inside span "
                    + IntStream.range(0, terms.size())
                            .mapToObj(axis ->
                                    NumberFormats.interval(least[axis], greatest[axis]) + " in " + terms.get(axis))
                            .collect(Collectors.joining(" and "))
                    + ".");
        }
        if (reachesEdge) {
            caption.add("It reaches the edge of the grid, and may go on beyond.");
        }
        if (missing > 0) {
            caption.add(whole(missing) + " of " + MessageText.count(points, "point")
                    + " have no likelihood and are blank"
                    + (reason.isEmpty() ? "." : " (the first: " + message(reason) + ")."));
        }
        if (ratios.length < points) {
            caption.add("The " + MessageText.count(points, "point") + " are thinned to " + whole(ratios.length)
                    + ", each the most likely of its neighbours.");
        }
        return caption.toString();
    }

    private double critical() {
        return CRITICAL[terms.size() - 1];
    }

    /** Few digits, but enough to stay on its side of the critical value. */
    private Object shortened(double ratio) {
        return Double.isNaN(ratio) || Math.abs(ratio - critical()) < 0.01
                ? ratio
                : NumberFormats.shortened(ratio, 4).doubleValue();
    }

    private long steps(int axis) {
        return axis == 0 ? points / inner : inner;
    }

    private int cells(int axis) {
        return (int) Math.min(steps(axis), terms.size() == 1 ? MOST_ON_A_CURVE : MOST_ON_A_SIDE);
    }

    /** The outer edges of the first and the last cell, and the number of cells. */
    private List<@Nullable Object> side(int axis) {
        double span = last[axis] - first[axis];
        double half = span == 0 ? Math.max(1e-9, Math.abs(first[axis]) / 100) : span / (double) (steps(axis) - 1) / 2;
        return Chart.tuple(first[axis] - half, last[axis] + half, cells(axis));
    }
}

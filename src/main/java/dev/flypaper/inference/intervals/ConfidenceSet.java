package dev.flypaper.inference.intervals;

import dev.flypaper.message.MessageText;
import dev.flypaper.message.NoticeCode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The values of a term that a test does not reject, found on a grid that reaches far out and then by bisection. */
public final class ConfidenceSet {
    private static final int STEPS = 200;

    /** In standard errors. A value this far out stands for infinity. */
    private static final double FAR = 1e9;

    private final DoubleUnaryOperator pValue;
    private final double size;
    private final double scale;

    /** The ends of its pieces, from the lowest. */
    private final List<Double> ends = new ArrayList<>();

    /** The grid is finest within a few of this scale from the estimate. */
    public ConfidenceSet(DoubleUnaryOperator pValue, double estimate, double scale, double level) {
        this.pValue = pValue;
        this.scale = scale;
        size = Math.rint((1 - level) * 1e12) / 1e12;
        DoubleStream grid = IntStream.range(1 - STEPS, STEPS)
                .mapToDouble(k -> estimate + 3 * scale * Math.tan(Math.PI / 2 * k / STEPS));
        // 0 is tried itself, so that the set and the p-value cannot disagree.
        double[] values = DoubleStream.concat(grid, DoubleStream.of(0, estimate - FAR * scale, estimate + FAR * scale))
                .sorted()
                .toArray();
        for (int k = 0; k < values.length; k++) {
            if (accepts(values[k]) == (ends.size() % 2 == 0)) {
                ends.add(k == 0 ? Double.NEGATIVE_INFINITY : crossing(values[k - 1], values[k]));
            }
        }
        if (ends.size() % 2 == 1) {
            ends.add(Double.POSITIVE_INFINITY);
        }
    }

    /** The set if it is one piece. Otherwise no ends, and a note that gives it. */
    public Interval exactly(IntervalType method) {
        double atZero = pValue.applyAsDouble(0);
        if (Double.isNaN(atZero)) {
            return Interval.undefined(method, "there are too few units for this test");
        }
        if (ends.size() == 2) {
            return Interval.between(method, ends.get(0), ends.get(1), atZero, List.of());
        }
        String pieces = IntStream.range(0, ends.size() / 2)
                .mapToObj(k -> piece(ends.get(2 * k), ends.get(2 * k + 1)))
                .collect(Collectors.joining(" and "));
        return new Interval(
                method,
                Double.NaN,
                Double.NaN,
                atZero,
                List.of(NoticeCode.NO_INTERVAL.of(
                        ends.isEmpty() ? "the set is empty: the test rejects every value" : "the set is " + pieces)));
    }

    /** From its lowest value to its highest, for a simulated test, whose p-value jitters at the edges. If it rejects 0, only the estimate's side counts. */
    public Interval spanned(IntervalType method, double estimate) {
        List<Double> side = accepts(0)
                ? ends
                : ends.stream().filter(end -> end * estimate > 0).toList();
        return side.isEmpty()
                ? exactly(method)
                : Interval.between(method, side.get(0), side.get(side.size() - 1), pValue.applyAsDouble(0), List.of());
    }

    private static String piece(double low, double high) {
        if (Double.isInfinite(low) || Double.isInfinite(high)) {
            return Double.isInfinite(low)
                    ? "up to " + MessageText.rounded(high)
                    : "from " + MessageText.rounded(low) + " up";
        }
        return "from " + MessageText.rounded(low) + " to " + MessageText.rounded(high);
    }

    private boolean accepts(double value) {
        return pValue.applyAsDouble(value) >= size;
    }

    /** The last value that is accepted, between two of which one is. */
    private double crossing(double first, double second) {
        double inside = accepts(first) ? first : second;
        double outside = accepts(first) ? second : first;
        for (int step = 0; step < 100 && Math.abs(inside - outside) > 1e-9 * scale; step++) {
            double middle = (inside + outside) / 2;
            if (accepts(middle)) {
                inside = middle;
            } else {
                outside = middle;
            }
        }
        return inside;
    }
}

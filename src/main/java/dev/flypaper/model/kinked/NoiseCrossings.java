package dev.flypaper.model.kinked;

import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.GaussLegendre;
import java.util.Arrays;

/**
 * What noise adds to a row's expectations by carrying the observed quantity past a threshold, or below the corner.
 *
 * <p>Given the desired t, each crossing is in closed form. With x the distance to the threshold in units of σ_r, it has the
 * probability Q(x), and in levels it overshoots by σ_r·(φ(x) − x·Q(x)) on average. The desired t is integrated out by Gauss–Legendre
 * quadrature, on the stretches near thresholds. All thresholds share the nodes, which are in ascending order.
 */
final class NoiseCrossings {
    /** Neither error is followed beyond this many standard deviations, which leaves 4e-11 of its probability. */
    private static final double REACH = 6.5;

    private final ArrayMath math = ArrayMath.best();
    private final Budgets budgets;
    private final double noise;

    /** The distance in t beyond which a crossing adds nothing. In logs, its size shifts that outwards. */
    private final double range;

    private int row;
    private int count;

    // By node: the desired t, its weight and its segment.
    private double[] desired = new double[0];
    private double[] weights = new double[0];
    private int[] segments = new int[0];

    // Scratch space.
    private double[] quantities = new double[0];
    private double[] scores = new double[0];
    private double[] tails = new double[0];
    private double[] bells = new double[0];

    NoiseCrossings(Budgets budgets, double noise) {
        this.budgets = budgets;
        this.noise = noise;
        range = (REACH + (budgets.form().inLogs() ? noise : 0)) * noise;
    }

    void start(int newRow) {
        row = newRow;
        count = 0;
    }

    void addPoint(int segment, double outcome, double probability) {
        if (noise > 0 && probability > 0) {
            reserve(1);
            desired[count] = outcome;
            weights[count] = probability;
            segments[count++] = segment;
        }
    }

    /** The desired t is level + slope·z, for a standard normal z between low and high. */
    void addSegment(int segment, double level, double slope, double low, double high) {
        if (noise == 0) {
            return;
        }
        double start = segment > budgets.first(row)
                ? budgets.endOutcome(segment - 1)
                : budgets.hasCorner() ? 0 : Double.NEGATIVE_INFINITY;
        double from = Math.max(low, -REACH);
        double to = Math.min(high, REACH);
        double clearOfStart = (start + range - level) / slope;
        double nearEnd = (budgets.endOutcome(segment) - range - level) / slope;
        if (clearOfStart >= nearEnd) {
            addStretch(segment, level, slope, from, to);
        } else {
            addStretch(segment, level, slope, from, Math.min(to, clearOfStart));
            addStretch(segment, level, slope, Math.max(from, nearEnd), to);
        }
    }

    private void addStretch(int segment, double level, double slope, double from, double to) {
        if (!(from < to)) {
            return;
        }
        double half = 0.5 * (to - from);
        double nearest = Math.max(0, Math.max(from, -to));
        // The two errors' densities make one normal density, which is narrower than either.
        double width = half * Math.sqrt(1 + slope * slope / (noise * noise));
        GaussLegendre rule = GaussLegendre.forNormal(0, width, 1 + 0.5 * (REACH * REACH - nearest * nearest));
        int size = rule.nodes().length;
        reserve(size);
        for (int i = 0; i < size; i++) {
            scores[i] = from + half * (1 + rule.nodes()[i]);
        }
        math.tails(scores, tails, bells, ArrayMath.padded(size));
        for (int i = 0; i < size; i++) {
            desired[count] = level + slope * scores[i];
            weights[count] = half * rule.weights()[i] * bells[i];
            segments[count++] = segment;
        }
    }

    /** Adds to {@link ScenarioSums}, whose moments are about the centre. */
    void addTo(double[] sums, double weight, double centre) {
        if (count == 0) {
            return;
        }
        if (budgets.form().inLogs()) {
            for (int i = 0; i < count; i++) {
                scores[i] = desired[i] + 0.5 * noise * noise;
            }
            math.exp(scores, quantities, ArrayMath.padded(count));
        }
        if (budgets.hasCorner()) {
            addCorner(sums, weight, centre);
        }
        for (int before = budgets.first(row), from = 0, to = 0; before < budgets.last(row); before++) {
            while (from < count && desired[from] < budgets.endOutcome(before) - range) {
                from++;
            }
            while (to < count && desired[to] < budgets.endOutcome(before) + range) {
                to++;
            }
            sums[ScenarioSums.PAYMENT] += from < to ? weight * payment(before, from, to) : 0;
        }
    }

    /** An outcome below 0 is observed as 0. Its shortfall has the second moment σ_r²·((1 + x²)·Q(x) − x·φ(x)). */
    private void addCorner(double[] sums, double weight, double centre) {
        int near = 0;
        for (; near < count && desired[near] < range; near++) {
            scores[near] = desired[near] / noise;
        }
        math.tails(scores, tails, bells, ArrayMath.padded(near));
        double probability = 0;
        double shortfall = 0;
        double square = 0;
        for (int i = 0; i < near; i++) {
            double loss = bells[i] - scores[i] * tails[i];
            probability += weights[i] * tails[i];
            shortfall += weights[i] * noise * loss;
            square += weights[i] * noise * noise * (tails[i] - scores[i] * loss);
        }
        sums[ScenarioSums.ZEROS] += weight * probability;
        sums[ScenarioSums.FIRST] += weight * shortfall;
        sums[ScenarioSums.SECOND] -= weight * (square + 2 * centre * shortfall);
        sums[ScenarioSums.PAYMENT] += weight * shortfall * budgets.paymentSlope(budgets.first(row));
    }

    /** What crossing the end of a segment adds to the payment, from some nodes. Crossing downwards undoes the jump. */
    private double payment(int before, int from, int to) {
        int size = to - from;
        double threshold = budgets.endOutcome(before);
        for (int i = 0; i < size; i++) {
            scores[i] = Math.abs(desired[from + i] - threshold) / noise;
        }
        math.tails(scores, tails, bells, ArrayMath.padded(size));
        double net = 0;
        double overshoot = 0;
        for (int i = 0; i < size; i++) {
            net += (segments[from + i] <= before ? weights[from + i] : -weights[from + i]) * tails[i];
            overshoot += weights[from + i] * (bells[i] - scores[i] * tails[i]);
        }
        overshoot = budgets.form().inLogs()
                ? netQuantity(before, from, size) - budgets.end(before) * net
                : noise * overshoot;
        return budgets.paymentJump(before) * net
                + (budgets.paymentSlope(before + 1) - budgets.paymentSlope(before)) * overshoot;
    }

    /** In logs, q has the mean exp(t + σ_r²/2)·Q(x ∓ σ_r) over the upward or downward crossings. Those downward count as negative. */
    private double netQuantity(int before, int from, int size) {
        for (int i = 0; i < size; i++) {
            scores[i] += segments[from + i] <= before ? -noise : noise;
        }
        math.tails(scores, tails, bells, ArrayMath.padded(size));
        double net = 0;
        for (int i = 0; i < size; i++) {
            double signed = segments[from + i] <= before ? weights[from + i] : -weights[from + i];
            net += signed * quantities[from + i] * (scores[i] < 0 ? 1 - tails[i] : tails[i]);
        }
        return net;
    }

    private void reserve(int more) {
        if (ArrayMath.padded(count + more) > desired.length) {
            int size = ArrayMath.padded(2 * (count + more));
            desired = Arrays.copyOf(desired, size);
            weights = Arrays.copyOf(weights, size);
            segments = Arrays.copyOf(segments, size);
            quantities = new double[size];
            scores = new double[size];
            tails = new double[size];
            bells = new double[size];
        }
    }
}

package dev.flypaper.model.kinked;

import dev.flypaper.numeric.NormalInterval;

/**
 * A row's expected q, q², zeros and payment, at the observed quantity. One instance serves one thread.
 *
 * <p>They are in closed form as long as the observed quantity keeps to the line of the desired one's segment. {@link NoiseCrossings} adds what
 * changes when noise carries it past a threshold, or below the corner.
 */
final class ExpectedOutcome {
    private final Budgets budgets;
    private final UtilityEnvelope envelope;
    private final Preferences preferences;
    private final double centre;
    private final NormalInterval interval = new NormalInterval();
    private final NoiseCrossings crossings;

    // A piece's probability, and its parts of the first two moments of q less the centre.
    private double probability;
    private double first;
    private double second;

    ExpectedOutcome(Budgets budgets, UtilityEnvelope envelope, Preferences preferences, double centre) {
        this.budgets = budgets;
        this.envelope = envelope;
        this.preferences = preferences;
        this.centre = centre;
        crossings = new NoiseCrossings(budgets, preferences.noise());
    }

    /** Adds the row that the envelope has solved to {@link ScenarioSums}. */
    void addTo(double[] sums, int row, double index, double weight) {
        double taste = preferences.taste();
        crossings.start(row);
        for (int rank = 0; rank < envelope.size(); rank++) {
            if (taste == 0 && rank != envelope.rankAt(index)) {
                continue;
            }
            // The desired t is level + slope·z, for a standard normal z between low and high.
            double level = envelope.desired(rank, index);
            double slope = envelope.isPoint(rank) ? 0 : taste;
            double low = taste > 0 ? (envelope.bound(rank) - index) / taste : Double.NEGATIVE_INFINITY;
            double high = taste > 0 ? (envelope.bound(rank + 1) - index) / taste : Double.POSITIVE_INFINITY;
            probability = Math.exp(interval.set(low, high).logProbability());
            if (budgets.form().inLogs()) {
                setLognormal(level, slope, low, high);
            } else {
                setNormal(level, slope, low, high, envelope.isCorner(rank) ? 0 : preferences.noise());
            }
            int segment = budgets.first(row) + envelope.maxima().segmentOf(envelope.piece(rank));
            sums[ScenarioSums.FIRST] += weight * first;
            sums[ScenarioSums.SECOND] += weight * second;
            sums[ScenarioSums.PAYMENT] +=
                    weight * (probability * budgets.payment(segment, centre) + first * budgets.paymentSlope(segment));
            if (envelope.isCorner(rank)) {
                sums[ScenarioSums.ZEROS] += weight * probability;
            } else if (slope == 0) {
                crossings.addPoint(segment, level, probability);
            } else {
                crossings.addSegment(segment, level, slope, low, high);
            }
        }
        crossings.addTo(sums, weight, centre);
    }

    /** ∫z·φ = φ(low) − φ(high), and ∫z²·φ = P + low·φ(low) − high·φ(high). */
    private void setNormal(double level, double slope, double low, double high, double noise) {
        double mean = interval.lowerRatio() - interval.upperRatio();
        double square = 1
                + (Double.isFinite(low) ? low * interval.lowerRatio() : 0)
                - (Double.isFinite(high) ? high * interval.upperRatio() : 0);
        double offset = level - centre;
        first = probability * (offset + slope * mean);
        second = probability * (offset * (offset + 2 * slope * mean) + slope * slope * square + noise * noise);
    }

    /** ∫exp(c·z)·φ = exp(c²/2)·[Φ(high − c) − Φ(low − c)]. */
    private void setLognormal(double level, double slope, double low, double high) {
        double variance = slope * slope + preferences.noise() * preferences.noise();
        double mean = Math.exp(
                level + 0.5 * variance + interval.set(low - slope, high - slope).logProbability());
        double square = Math.exp(2 * (level + variance)
                + interval.set(low - 2 * slope, high - 2 * slope).logProbability());
        first = mean - centre * probability;
        second = square - centre * (2 * mean - centre * probability);
    }
}

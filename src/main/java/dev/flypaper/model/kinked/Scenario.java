package dev.flypaper.model.kinked;

import dev.flypaper.model.Settings;
import dev.flypaper.model.likelihood.FixedParameters;
import dev.flypaper.numeric.NormalInterval;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** A policy to simulate: the model under another budget, or with some parameters set. */
record Scenario(String name, String key, BudgetRule budget, Map<String, Double> fixed) implements Serializable {
    /** How far, in standard deviations of t, rounding may carry a kink past the Slutsky condition. */
    private static final double ROUNDING = 1e-7;

    /**
     * Weighted sums over rows of q less a centre, and of its square.
     *
     * @param badRow the first row at which the scenario has no choice, or {@code Long.MAX_VALUE}
     */
    record Moments(double weight, double centre, double sum, double squares, long badRow) implements Serializable {
        Moments plus(Moments other) {
            long first = Math.min(badRow, other.badRow);
            return new Moments(weight + other.weight, centre, sum + other.sum, squares + other.squares, first);
        }

        boolean exist() {
            return badRow == Long.MAX_VALUE;
        }

        double mean() {
            return exist() ? centre + sum / weight : Double.NaN;
        }

        double deviation() {
            return exist() ? Math.sqrt(Math.max(0, squares / weight - sum * sum / (weight * weight))) : Double.NaN;
        }
    }

    static List<Scenario> readAll(Settings model) {
        Settings scenarios = model.block("scenarios");
        return scenarios.keys().stream()
                .map(name -> {
                    Settings fragment = scenarios.block(name).allow("budget", "fixed");
                    BudgetRule budget = fragment.has("budget")
                            ? BudgetRule.read(model.block("budget"), fragment.block("budget"))
                            : BudgetRule.read(model.block("budget"));
                    return new Scenario(name, fragment.path(), budget, KinkedBudgetModel.readFixed(fragment));
                })
                .toList();
    }

    List<String> terms() {
        return List.of("mean:" + name, "sd:" + name);
    }

    void requireKnown(ParameterIndex layout) {
        FixedParameters.requireKnown(fixed.keySet(), layout.names(), key + ".fixed");
    }

    Budgets build(ModelFrame frame, DemandForm form, double flypaper) {
        return budget.build(frame, form, fixed.getOrDefault(Preferences.FLYPAPER, flypaper));
    }

    /**
     * The exact moments of the observed q over a block.
     *
     * @param centre any value near the mean, which keeps the variance's digits
     * @param scale the standard deviation of t
     */
    static Moments moments(
            KinkedBlock block,
            Budgets budgets,
            double[] weights,
            Preferences preferences,
            double centre,
            double scale) {
        UtilityEnvelope envelope = new UtilityEnvelope(budgets, preferences);
        NormalInterval interval = new NormalInterval();
        double[] sums = new double[3];
        long badRow = Long.MAX_VALUE;
        for (int row = 0; row < block.size(); row++) {
            if (weights[row] == 0) {
                continue;
            }
            if (!envelope.solve(row) || !Slutsky.holds(budgets, row, preferences, ROUNDING * scale)) {
                badRow = Math.min(badRow, block.rowNumbers()[row]);
                continue;
            }
            double index = preferences.index(block.design(), row);
            sums[0] += weights[row];
            for (int rank = 0; rank < envelope.size(); rank++) {
                if (preferences.taste() > 0 || rank == envelope.rankAt(index)) {
                    DemandPiece piece = DemandPiece.of(envelope, rank, index, preferences.taste());
                    if (budgets.form().inLogs()) {
                        piece.addLognormal(interval, preferences.noise(), centre, weights[row], sums);
                    } else {
                        piece.addNormal(interval, preferences.noise(), centre, weights[row], sums);
                    }
                }
            }
        }
        return new Moments(sums[0], centre, sums[1], sums[2], badRow);
    }

    /** The desired t is level + slope·z, for a standard normal z between low and high. */
    private record DemandPiece(double level, double slope, double low, double high) {
        static DemandPiece of(UtilityEnvelope envelope, int rank, double index, double taste) {
            return new DemandPiece(
                    envelope.desired(rank, index),
                    envelope.isKink(rank) ? 0 : taste,
                    taste > 0 ? (envelope.bound(rank) - index) / taste : Double.NEGATIVE_INFINITY,
                    taste > 0 ? (envelope.bound(rank + 1) - index) / taste : Double.POSITIVE_INFINITY);
        }

        /** ∫z·φ = φ(low) − φ(high), and ∫z²·φ = P + low·φ(low) − high·φ(high). */
        void addNormal(NormalInterval interval, double noise, double centre, double weight, double[] sums) {
            double probability = Math.exp(interval.set(low, high).logProbability());
            double first = interval.lowerRatio() - interval.upperRatio();
            double second = 1
                    + (Double.isFinite(low) ? low * interval.lowerRatio() : 0)
                    - (Double.isFinite(high) ? high * interval.upperRatio() : 0);
            double offset = level - centre;
            sums[1] += weight * probability * (offset + slope * first);
            sums[2] += weight
                    * probability
                    * (offset * (offset + 2 * slope * first) + slope * slope * second + noise * noise);
        }

        /** ∫exp(c·z)·φ = exp(c²/2)·[Φ(high − c) − Φ(low − c)]. */
        void addLognormal(NormalInterval interval, double noise, double centre, double weight, double[] sums) {
            double variance = slope * slope + noise * noise;
            double probability = Math.exp(interval.set(low, high).logProbability());
            double first = Math.exp(level
                    + 0.5 * variance
                    + interval.set(low - slope, high - slope).logProbability());
            double second = Math.exp(2 * (level + variance)
                    + interval.set(low - 2 * slope, high - 2 * slope).logProbability());
            sums[1] += weight * (first - centre * probability);
            sums[2] += weight * (second - centre * (2 * first - centre * probability));
        }
    }
}

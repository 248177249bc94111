package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * One scenario's weighted sums over rows.
 *
 * @param badRow the first row at which the scenario has no choice, or {@code Long.MAX_VALUE}
 */
record ScenarioSums(double[] sums, long badRow) implements Serializable {
    // The places of the sums. The moments are of q less a centre, which keeps the variance's digits.
    static final int WEIGHT = 0;
    static final int FIRST = 1;
    static final int SECOND = 2;
    static final int ZEROS = 3;
    static final int PAYMENT = 4;
    static final int VARIATION = 5;

    /** The probability of tastes at which no sum is an equivalent variation. */
    static final int UNCOMPENSATED = 6;

    /** The probability of tastes at which the choice breaks the Slutsky condition. */
    static final int IRREGULAR = 7;

    /** Tastes with no equivalent variation are left out of its mean if they are rarer than this. */
    private static final double RARE = 1e-5;

    /** How far, in standard deviations of t, rounding may carry a kink past the Slutsky condition. */
    private static final double ROUNDING = 1e-7;

    /**
     * @param centre any value near the mean of q
     * @param scale the standard deviation of t
     */
    static ScenarioSums of(
            ScenarioRows.Each each,
            double[][] design,
            long[] rowNumbers,
            double[] weights,
            Preferences preferences,
            double centre,
            double scale) {
        Adder adder = new Adder(each, design, preferences, centre, scale);
        double[] sums = new double[IRREGULAR + 1];
        long badRow = Long.MAX_VALUE;
        for (int i = 0; i < each.rows().length; i++) {
            int row = each.rows()[i];
            if (weights[row] != 0 && !adder.add(sums, i, weights[row])) {
                badRow = Math.min(badRow, rowNumbers[row]);
            }
        }
        return new ScenarioSums(sums, badRow);
    }

    /** Adds one of a scenario's rows at a time. It serves one thread. */
    static final class Adder {
        private final ScenarioRows.Each each;
        private final double[][] design;
        private final Preferences preferences;
        private final double tolerance;
        private final UtilityEnvelope envelope;
        private final ExpectedOutcome expected;
        private final @Nullable EquivalentVariation variation;

        Adder(ScenarioRows.Each each, double[][] design, Preferences preferences, double centre, double scale) {
            this.each = each;
            this.design = design;
            this.preferences = preferences;
            tolerance = ROUNDING * scale;
            envelope = new UtilityEnvelope(each.budgets(), preferences);
            expected = new ExpectedOutcome(each.budgets(), envelope, preferences, centre);
            variation =
                    each.baseline() == null ? null : new EquivalentVariation(each.baseline(), envelope, preferences);
        }

        /** False if the row has no choice. */
        boolean add(double[] sums, int i, double weight) {
            sums[WEIGHT] += weight;
            if (!envelope.solve(i) || !envelope.maxima().obeysSlutsky(tolerance)) {
                return false;
            }
            double index = preferences.index(design, each.rows()[i]);
            expected.addTo(sums, i, index, weight);
            if (variation != null && each.baseline() != null && !each.budgets().isSame(i, each.baseline(), i)) {
                variation.addTo(sums, i, index, weight, tolerance);
            }
            return true;
        }

        ScenarioSums alone(int i) {
            double[] sums = new double[IRREGULAR + 1];
            return new ScenarioSums(sums, add(sums, i, 1) ? Long.MAX_VALUE : i);
        }
    }

    /** In the order of {@link Scenario#terms}. */
    double[] terms(double centre, boolean corner, boolean welfare) {
        DoubleStream.Builder values =
                DoubleStream.builder().add(centre + mean(FIRST)).add(deviation());
        if (corner) {
            values.add(mean(ZEROS));
        }
        values.add(mean(PAYMENT));
        if (welfare) {
            values.add(hasVariation() ? mean(VARIATION) : Double.NaN);
        }
        return values.build()
                .map(value -> Double.isFinite(value) ? value : Double.NaN)
                .toArray();
    }

    boolean hasVariation() {
        return mean(UNCOMPENSATED) < RARE;
    }

    ScenarioSums plus(ScenarioSums other) {
        return new ScenarioSums(Matrices.plus(sums, 1, other.sums), Math.min(badRow, other.badRow));
    }

    /** NaN if any row has no choice. */
    double mean(int place) {
        return badRow == Long.MAX_VALUE ? sums[place] / sums[WEIGHT] : Double.NaN;
    }

    double deviation() {
        return Math.sqrt(Math.max(0, mean(SECOND) - mean(FIRST) * mean(FIRST)));
    }
}

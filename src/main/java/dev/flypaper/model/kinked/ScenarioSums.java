package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Matrices;
import java.io.Serializable;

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
        Budgets budgets = each.budgets();
        Budgets baseline = each.baseline();
        UtilityEnvelope envelope = new UtilityEnvelope(budgets, preferences);
        ExpectedOutcome expected = new ExpectedOutcome(budgets, envelope, preferences, centre);
        EquivalentVariation variation =
                baseline == null ? null : new EquivalentVariation(baseline, envelope, preferences);
        double[] sums = new double[IRREGULAR + 1];
        long badRow = Long.MAX_VALUE;
        for (int i = 0; i < each.rows().length; i++) {
            int row = each.rows()[i];
            double weight = weights[row];
            if (weight == 0) {
                continue;
            }
            sums[WEIGHT] += weight;
            if (!envelope.solve(i) || !envelope.maxima().obeysSlutsky(ROUNDING * scale)) {
                badRow = Math.min(badRow, rowNumbers[row]);
                continue;
            }
            double index = preferences.index(design, row);
            expected.addTo(sums, i, index, weight);
            if (variation != null && baseline != null && !budgets.isSame(i, baseline, i)) {
                variation.addTo(sums, i, index, weight, ROUNDING * scale);
            }
        }
        return new ScenarioSums(sums, badRow);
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

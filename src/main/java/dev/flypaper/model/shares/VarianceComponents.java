package dev.flypaper.model.shares;

import dev.flypaper.message.FitException;
import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The variances of a random-effects model, from the pooled residuals e. Two sums of squares, Σ(e_it − ē_i)² and Σē_i²,
 * are set equal to their expectations, each of which is linear in σ_ε² and σ_μ².
 *
 * @param means ē_i
 * @param lengths T_i, the rows of one copy of a category
 * @param squares the two sums
 * @param expectations as [sum][σ_ε², σ_μ²]
 */
record VarianceComponents(double[] means, double[] lengths, double[] squares, double[][] expectations)
        implements Serializable {
    /**
     * With n_t categories in period t, let h_i = Σ_t 1/n_t over category i's periods, and O_ij the same over those that
     * it shares with j. Then T_i·ē_i has variance (T_i − h_i)·σ_ε² + (T_i² − 2·T_i·h_i + Σ_j O_ij²)·σ_μ².
     *
     * @param residual the weights on the columns that give e, before its periods' means are taken out
     * @param total Σ w·e²
     */
    static VarianceComponents of(PanelSums totals, Multiplicities copies, double[] residual, double total) {
        int count = totals.categories();
        double[] weights = totals.byCategory().weights();
        double[] copied = copies.categories();
        double[] periodMeans =
                Matrices.times(residual, WithinTransform.periods(totals).byPeriod());
        double[] sums = Matrices.plus(
                Matrices.times(residual, totals.byCategory().sums()),
                -1,
                totals.cells().times(periodMeans, count));
        PanelIncidence single = perCopy(totals.cells(), copies, 1);
        double[] thinness = new double[totals.periods()];
        double[] sizes = totals.byPeriod().weights();
        Arrays.setAll(thinness, t -> sizes[t] > 0 ? copies.periods()[t] * copies.periods()[t] / sizes[t] : 0);
        double[] own = perCopy(totals.cells(), copies, 2).times(thinness, count);

        double[] means = new double[count];
        double[] lengths = new double[count];
        // Row 0 is for Σ T_i·ē_i² until the end, and row 1 for Σē_i².
        double[][] scales = new double[2][count];
        double[] squares = new double[2];
        double[][] expectations = new double[2][2];
        double[] whole = {copies.contrasts(totals.observations()), 0};
        for (int i = 0; i < count; i++) {
            if (weights[i] == 0) {
                continue;
            }
            means[i] = sums[i] / weights[i];
            lengths[i] = weights[i] / copied[i];
            scales[0][i] = copied[i] / lengths[i];
            scales[1][i] = scales[0][i] / lengths[i];
            whole[1] += copied[i] * (lengths[i] - own[i]);
            for (int k = 0; k < 2; k++) {
                squares[k] += scales[k][i] * Math.pow(lengths[i] * means[i], 2);
                expectations[k][0] += scales[k][i] * (lengths[i] - own[i]);
                expectations[k][1] += scales[k][i] * lengths[i] * (lengths[i] - 2 * own[i]);
            }
        }
        for (int k = 0; k < 2; k++) {
            expectations[k][1] += single.overlap(scales[k], copied, thinness);
        }
        squares[0] = total - squares[0];
        expectations[0] = Matrices.plus(whole, -1, expectations[0]);
        if (!(expectations[0][0] > 1e-9 * whole[0])) {
            throw new FitException("no category is seen twice beside another, so its effect cannot be told from error");
        }
        return new VarianceComponents(means, lengths, squares, expectations);
    }

    /** The derivatives of σ_ε² and σ_μ² by the two sums. */
    double[][] inverse() {
        double[][] e = expectations;
        return Matrices.scaled(1 / (e[0][0] * e[1][1] - e[0][1] * e[1][0]), new double[][] {
            {e[1][1], -e[0][1]}, {-e[1][0], e[0][0]}
        });
    }

    double errorVariance() {
        return Matrices.dot(inverse()[0], squares);
    }

    double categoryVariance() {
        return Math.max(0, Matrices.dot(inverse()[1], squares));
    }

    /** A power of each row's weight within one copy of its category and period. */
    private static PanelIncidence perCopy(PanelIncidence cells, Multiplicities copies, int power) {
        double[] weights = new double[cells.weights().length];
        for (int i = 0; i < weights.length; i++) {
            double weight = cells.weights()[i]
                    / (copies.categories()[cells.categories()[i]] * copies.periods()[cells.periods()[i]]);
            weights[i] = power == 1 ? weight : weight * weight;
        }
        return new PanelIncidence(cells.categories(), cells.periods(), weights);
    }
}

package dev.flypaper.model.rank;

import dev.flypaper.design.Columns;
import dev.flypaper.model.leastsquares.Residuals;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ClusterScoreSums;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;

/**
 * The mean that the rank statistic has under the null, given how units' errors hang together: n·Σ‖s_g‖², for each unit's
 * sum s_g of regressors times bureaucratic residuals, both orthonormal and clear of the fitted directions. It is near
 * the degrees of freedom when rows are independent.
 */
final class NullMeanCorrection {
    private NullMeanCorrection() {}

    /**
     * For a solution whose outcomes may have had a combination of the regressors taken away.
     *
     * @param original the factor of the rows' own columns
     */
    static double of(CanonicalCorrelations solution, QrFactor original, WeightedSample<Columns> rows) {
        RankColumns shape = solution.shape();
        boolean clustered = rows.isClustered();
        double[][] orthonormal = Matrices.transpose(original.inverse());
        double[][] restricted = Arrays.copyOfRange(orthonormal, shape.free().size(), shape.regressors());
        double[][] outcomes = Matrices.plus(
                Arrays.copyOfRange(orthonormal, shape.regressors(), shape.width()),
                Matrices.times(Matrices.transpose(solution.scaled()), restricted));
        for (int k = 0; k < shape.rank(); k++) {
            restricted = without(solution.vectors()[k], restricted);
            outcomes = without(Matrices.times(solution.vectors()[k], solution.scaled()), outcomes);
        }
        // Fractional draws of clusters count as they do in a sandwich, squared, and are then scaled back.
        double[] sums = ClusterScoreSums.tally(rows, products(restricted, outcomes), 3, (total, scores, repeats) -> {
            double count = clustered ? repeats * repeats : repeats;
            total[0] += count * Matrices.dot(scores, scores);
            total[1] += count;
            total[2] += repeats;
        });
        return Residuals.observations(solution.qr()) * sums[0] * sums[2] / sums[1];
    }

    /** (I − dd'/d'd) times the matrix. */
    private static double[][] without(double[] direction, double[][] matrix) {
        double[][] rest = Matrices.scaled(1, matrix);
        Matrices.addOuter(rest, -1 / Matrices.dot(direction, direction), direction, Matrices.times(direction, matrix));
        return rest;
    }

    /** Every product of two sets of combinations of the columns. */
    private static Scores<Columns> products(double[][] first, double[][] second) {
        return (columns, sink) -> columns.forEachRun((run, from) -> {
            double[][] left = Matrices.times(first, run);
            double[][] right = Matrices.times(second, run);
            double[] scores = new double[left.length * right.length];
            for (int i = 0; i < left[0].length; i++) {
                for (int j = 0; j < left.length; j++) {
                    for (int k = 0; k < right.length; k++) {
                        scores[j * right.length + k] = left[j][i] * right[k][i];
                    }
                }
                sink.accept(from + i, scores);
            }
        });
    }
}

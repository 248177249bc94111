package dev.flypaper.model.rank;

import dev.flypaper.design.Columns;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.leastsquares.Residuals;
import dev.flypaper.numeric.FiniteDifferences;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.Leverage;
import dev.flypaper.sample.Scores;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Linearizes every term, as a function of the columns' cross-products. Make the columns z orthonormal in order. The
 * coordinates are then the sums Σ w·z_j·z_k, all on one scale, where central differences are good to about eight digits.
 */
final class RankErrors {
    private static final double STEP = 1e-6;

    private RankErrors() {}

    static Linearization<Columns> linearize(RankTerms terms, QrFactor qr) {
        RankColumns shape = terms.shape();
        // Products among x alone move no term.
        int[][] pairs = IntStream.range(shape.free().size(), shape.width())
                .boxed()
                .flatMap(k -> IntStream.rangeClosed(0, k).mapToObj(j -> new int[] {j, k}))
                .toArray(int[][]::new);
        double observations = Residuals.observations(qr);
        double[][] slopes = new double[pairs.length][];
        double[][] covariance = new double[pairs.length][pairs.length];
        for (int c = 0; c < pairs.length; c++) {
            int j = pairs[c][0];
            int k = pairs[c][1];
            slopes[c] = FiniteDifferences.central(
                    step -> terms.values(CanonicalCorrelations.of(shape, moved(qr, j, k, step))), STEP);
            // The model holds the regressors fixed, and its errors are normal.
            if (k >= shape.regressors()) {
                covariance[c][c] = (j == k ? 2 : 1) / (observations - shape.regressors() - shape.absorbed());
            }
        }
        double[][] jacobian = Matrices.transpose(slopes);
        return new Linearization<>(
                jacobian,
                covariance,
                jacobian,
                scores(qr, pairs, observations),
                Leverage.ofRoots(roots(shape, qr, pairs, observations)));
    }

    /** An outcome's orthonormal error has a variance of 1/n, whatever the regressors are. */
    private static Scores<Columns> roots(RankColumns shape, QrFactor qr, int[][] pairs, double observations) {
        double[][] orthonormal =
                Matrices.transpose(qr.leading(shape.regressors()).inverse());
        return (columns, sink) -> columns.forEachRow((row, i) -> {
            double[] z = Matrices.times(orthonormal, row);
            double[] root = new double[pairs.length];
            for (int outcome = shape.regressors(); outcome < shape.width(); outcome++) {
                for (int c = 0; c < pairs.length; c++) {
                    root[c] = pairs[c][1] == outcome && pairs[c][0] < z.length
                            ? z[pairs[c][0]] / Math.sqrt(observations)
                            : 0;
                }
                sink.accept(i, root);
            }
            // The products among the errors, of which every row tells as much.
            Arrays.setAll(root, c -> pairs[c][0] < z.length ? 0 : 1 / observations);
            sink.accept(i, root);
        });
    }

    /** To first order, the factor once the step is added to Σ w·z_j·z_k. */
    private static QrFactor moved(QrFactor qr, int j, int k, double step) {
        double[][] rows = qr.rows().clone();
        rows[j] = Matrices.plus(rows[j], j == k ? step / 2 : step, rows[k]);
        return new QrFactor(rows);
    }

    private static Scores<Columns> scores(QrFactor qr, int[][] pairs, double observations) {
        double[][] orthonormal = Matrices.transpose(qr.inverse());
        return (columns, sink) -> {
            double[] scores = new double[pairs.length];
            columns.forEachRow((row, i) -> {
                double[] z = Matrices.times(orthonormal, row);
                for (int c = 0; c < pairs.length; c++) {
                    int j = pairs[c][0];
                    int k = pairs[c][1];
                    scores[c] = z[j] * z[k] - (j == k ? 1 / observations : 0);
                }
                sink.accept(i, scores);
            });
        };
    }
}

package dev.flypaper.model.rank;

import dev.flypaper.message.FitException;
import dev.flypaper.model.leastsquares.Residuals;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.numeric.SymmetricEigen;
import java.util.Arrays;

/**
 * Both models, from the factor of the columns. Its rows for the restricted regressors hold C, their effects on the
 * outcomes once x is partialled out and they are made orthonormal; its last block E is the factor of the residuals.
 * Each eigenvalue of CE⁻¹(CE⁻¹)' is ρ²/(1 − ρ²), and the bureaucratic model projects C on the leading eigenvectors.
 *
 * @param scaled CE⁻¹
 * @param odds the eigenvalues, from the largest
 * @param vectors their eigenvectors, one in each row
 */
record CanonicalCorrelations(RankColumns shape, QrFactor qr, double[][] scaled, double[] odds, double[][] vectors) {
    /**
     * Solves for a sample.
     *
     * @throws FitException when a column is collinear
     */
    static CanonicalCorrelations of(RankColumns shape, QrFactor qr) {
        SampleChecks.requireIndependent(qr, Concat.join(shape.free(), shape.restricted(), shape.outcomes()));
        return solve(shape, qr);
    }

    private static CanonicalCorrelations solve(RankColumns shape, QrFactor qr) {
        int first = shape.regressors();
        double[][] scaled = effects(shape, qr);
        for (double[] row : scaled) {
            for (int j = 0; j < row.length; j++) {
                double[] factor = qr.rows()[first + j];
                row[j] /= factor[first + j];
                for (int k = j + 1; k < row.length; k++) {
                    row[k] -= row[j] * factor[first + k];
                }
            }
        }
        SymmetricEigen eigen = SymmetricEigen.of(Matrices.times(scaled, Matrices.transpose(scaled)));
        int count = Math.min(scaled.length, shape.outcomes().size());
        double[] odds = new double[count];
        double[][] vectors = new double[count][];
        for (int i = 0; i < count; i++) {
            vectors[i] = eigen.vectors()[scaled.length - 1 - i];
            // From the vector, since a small eigenvalue itself is accurate only beside the largest.
            double[] image = Matrices.times(vectors[i], scaled);
            odds[i] = Matrices.dot(image, image);
        }
        return new CanonicalCorrelations(shape, qr, scaled, odds, vectors);
    }

    private static double[][] effects(RankColumns shape, QrFactor qr) {
        double[][] effects = new double[shape.restricted().size()][];
        Arrays.setAll(
                effects,
                i -> Arrays.copyOfRange(qr.rows()[shape.free().size() + i], shape.regressors(), shape.width()));
        return effects;
    }

    /** As [outcome][regressor]. */
    double[][] political() {
        double[][] coefficients = new double[shape.outcomes().size()][];
        Arrays.setAll(coefficients, s -> qr.regress(shape.regressors() + s, shape.regressors()));
        return coefficients;
    }

    /** As [outcome][regressor]. */
    double[][] bureaucratic() {
        double[][] effects = effects(shape, qr);
        double[][] sides = new double[shape.outcomes().size()][shape.regressors()];
        for (int k = 0; k < shape.rank(); k++) {
            double[] loadings = Matrices.times(vectors[k], effects);
            double[] direction = Concat.join(new double[shape.free().size()], vectors[k]);
            Matrices.addOuter(sides, 1, loadings, direction);
        }
        for (int s = 0; s < sides.length; s++) {
            for (int j = 0; j < shape.free().size(); j++) {
                sides[s][j] = qr.rows()[j][shape.regressors() + s];
            }
            sides[s] = qr.solve(sides[s]);
        }
        return sides;
    }

    /** At rank 1, each outcome's part in the effect on their sum. */
    double[] shares() {
        double[] loadings = Matrices.times(vectors[0], effects(shape, qr));
        return Matrices.scaled(1 / Matrices.sum(loadings), loadings);
    }

    double[] correlations() {
        return Arrays.stream(odds).map(value -> Math.sqrt(value / (1 + value))).toArray();
    }

    /** −n Σ ln(1 − ρ²) over the correlations beyond the rank. */
    double statistic() {
        return Residuals.observations(qr)
                * Arrays.stream(odds).skip(shape.rank()).map(Math::log1p).sum();
    }

    /** Of the bureaucratic model. */
    double logLikelihood() {
        return Residuals.logLikelihood(qr, shape.outcomes().size(), Residuals.observations(qr)) - statistic() / 2;
    }

    /** Political less bureaucratic coefficients, as [regressor][outcome]. */
    double[][] departure() {
        return Matrices.transpose(Matrices.plus(political(), Matrices.scaled(-1, bureaucratic())));
    }

    /** The solution for the outcomes less the regressors times a {@link #departure}. */
    CanonicalCorrelations without(double[][] departure) {
        double[][] rows = qr.rows().clone();
        for (int i = 0; i < shape.regressors(); i++) {
            double[] change = Concat.join(new double[shape.regressors()], Matrices.times(rows[i], departure));
            rows[i] = Matrices.plus(rows[i], -1, change);
        }
        return solve(shape, new QrFactor(rows));
    }
}

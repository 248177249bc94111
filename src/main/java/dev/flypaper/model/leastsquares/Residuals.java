package dev.flypaper.model.leastsquares;

import dev.flypaper.numeric.QrFactor;
import java.util.Arrays;

/** What the least-squares models do with residuals. */
public final class Residuals {
    private Residuals() {}

    /**
     * The Gaussian log-likelihood at its maximum.
     *
     * @param triangle whose last columns are the outcomes, and whose others are the regressors
     * @return NaN when a combination of the outcomes is fitted exactly
     */
    public static double logLikelihood(QrFactor triangle, int outcomes, double observations) {
        double sum = 0;
        for (int j = triangle.rows().length - outcomes; j < triangle.rows().length; j++) {
            double root = triangle.rows()[j][j];
            if (triangle.isDependent(j)) {
                return Double.NaN;
            }
            sum -= observations / 2 * (Math.log(2 * Math.PI * root * root / observations) + 1);
        }
        return sum;
    }

    /** The total weight, from a triangle whose first column is the constant. */
    public static double observations(QrFactor triangle) {
        return triangle.rows()[0][0] * triangle.rows()[0][0];
    }

    /** Each row's fitted value plus its residual times its sign. */
    public static double[] flip(double[] outcome, double[] fitted, double[] signs) {
        double[] flipped = new double[outcome.length];
        Arrays.setAll(flipped, i -> fitted[i] + signs[i] * (outcome[i] - fitted[i]));
        return flipped;
    }
}

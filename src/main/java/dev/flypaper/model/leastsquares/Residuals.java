package dev.flypaper.model.leastsquares;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;

/** The Gaussian log-likelihood of least-squares residuals, and their signs under the wild bootstrap. */
public final class Residuals {
    private Residuals() {}

    /**
     * The Gaussian log-likelihood at its maximum.
     *
     * @param qr whose last columns are the outcomes, and whose others are the regressors
     * @return NaN when a combination of the outcomes is fitted exactly
     */
    public static double logLikelihood(QrFactor qr, int outcomes, double observations) {
        double sum = 0;
        for (int j = qr.rows().length - outcomes; j < qr.rows().length; j++) {
            double root = qr.rows()[j][j];
            if (qr.isDependent(j)) {
                return Double.NaN;
            }
            sum -= observations / 2 * (Math.log(2 * Math.PI * root * root / observations) + 1);
        }
        return sum;
    }

    /** The total weight, from a factor whose first column is the constant. */
    public static double observations(QrFactor qr) {
        return qr.rows()[0][0] * qr.rows()[0][0];
    }

    /** The rows with an outcome set to its fitted value plus its residual times each row's sign. */
    public static ModelFrame flip(ModelFrame frame, String outcome, double[] residuals, double[] signs) {
        double[] fitted = Matrices.plus(frame.numbers(outcome), -1, residuals);
        return frame.withNumbers(outcome, Matrices.plus(fitted, 1, Matrices.product(signs, residuals)));
    }
}

package dev.flypaper.model.leastsquares;

import dev.flypaper.model.Predictor;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What follows from least-squares residuals: a Gaussian log-likelihood, R², predictions and wild outcomes. */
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

    /**
     * 1 less the residuals' sum of squares over the outcomes' about their means, each added up over the equations.
     *
     * @param qr whose first column is the constant, and whose last are the outcomes
     * @param weights on the columns that give each equation's residual
     */
    public static double rSquared(QrFactor qr, double[][] weights) {
        double unexplained = 0;
        double total = 0;
        for (int s = 0; s < weights.length; s++) {
            double[] rotated = Matrices.times(qr.rows(), weights[s]);
            unexplained += Matrices.dot(rotated, rotated);
            for (int i = 1; i < qr.rows().length; i++) {
                total += Math.pow(qr.rows()[i][qr.rows().length - 1 - s], 2);
            }
        }
        return 1 - unexplained / total;
    }

    /** Each outcome's fitted value and residual, from the residuals as [outcome][row]. */
    public static Predictor predictor(List<String> outcomes, Blocks.Pass<ModelFrame, double[][]> residuals) {
        return frame -> {
            double[][] found = residuals.over(frame);
            Map<String, double[]> terms = new LinkedHashMap<>();
            for (int s = 0; s < found.length; s++) {
                String suffix = found.length > 1 ? ":" + outcomes.get(s) : "";
                terms.put("fitted" + suffix, Matrices.plus(frame.numbers(outcomes.get(s)), -1, found[s]));
                terms.put("residual" + suffix, found[s]);
            }
            return terms;
        };
    }
}

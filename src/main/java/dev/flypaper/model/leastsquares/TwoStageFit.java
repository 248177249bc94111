package dev.flypaper.model.leastsquares;

import dev.flypaper.design.Aliasing;
import dev.flypaper.design.Columns;
import dev.flypaper.model.Linearization;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.Leverage;
import dev.flypaper.sample.Scores;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Solved {@link IvSystem}. Errors are worked out in coordinates Rβ, where R is the factor of the fitted regressors, so
 * that no ill-conditioned matrix is formed. Those of equation s start at s times the number of regressors.
 *
 * @param all the factor of all the columns
 * @param projected the factor of the fitted regressors, followed by the outcomes
 * @param coefficients as [equation][regressor]
 * @param unidentified the regressors whose coefficients are only one choice among many that fit as well
 */
public record TwoStageFit(
        IvSystem equations, QrFactor all, QrFactor projected, double[][] coefficients, BitSet unidentified)
        implements Serializable {
    /** An equation's coefficients, with NaN for those that are not identified. */
    public double[] identified(int s) {
        return Aliasing.masked(coefficients[s], unidentified);
    }

    public double observations() {
        return Residuals.observations(all);
    }

    /** Σ w·e_s·e_t. */
    public double residualProduct(int s, int t) {
        return Matrices.dot(rotatedResidual(s), rotatedResidual(t));
    }

    /** Σ w·e_s·e_t / (n − k). */
    public double errorCovariance(int s, int t) {
        return residualProduct(s, t) / (observations() - equations.size() - equations.absorbed());
    }

    /** NaN for two stages, which maximize no likelihood. */
    public double logLikelihood() {
        return equations.endogenous().isEmpty()
                ? Residuals.logLikelihood(all, equations.outcomes(), observations())
                : Double.NaN;
    }

    /** Sargan's statistic: n times the R² of the residual on the instruments. */
    public double sargan(int s) {
        double[] explained = Arrays.copyOf(rotatedResidual(s), equations.known());
        return observations() * Matrices.dot(explained, explained) / residualProduct(s, s);
    }

    /** The derivative of an equation's Σ w·e² by its coefficients, which is zero for an exogenous regressor. */
    public double[] squaresGradient(int s) {
        double[] products = Matrices.times(rotatedResidual(s), all.rows());
        return IntStream.range(0, equations.size())
                .mapToDouble(j -> j < equations.exogenous().size() ? 0 : -2 * products[equations.position(j)])
                .toArray();
    }

    /** The coefficients, equation by equation. Their scores are the usual ones: fitted regressor times residual. */
    public Linearization<Columns> linearize() {
        int size = equations.size();
        int width = size * equations.outcomes();
        double[][] inverse = projected.leading(size).inverse();
        double[][] jacobian = new double[width][width];
        double[][] covariance = new double[width][width];
        for (int s = 0; s < equations.outcomes(); s++) {
            for (int t = 0; t < equations.outcomes(); t++) {
                double between = errorCovariance(s, t);
                for (int j = 0; j < size; j++) {
                    covariance[s * size + j][t * size + j] = between;
                }
            }
            for (int j = 0; j < size; j++) {
                System.arraycopy(inverse[j], 0, jacobian[s * size + j], s * size, size);
            }
        }
        return new Linearization<>(jacobian, covariance, jacobian, scores(inverse), Leverage.ofRoots(roots(inverse)));
    }

    /** The weights on the columns that give an equation's residual. */
    public double[] residualWeights(int s) {
        double[] weights = new double[all.rows().length];
        for (int j = 0; j < equations.size(); j++) {
            weights[equations.position(j)] = -coefficients[s][j];
        }
        weights[equations.position(equations.size() + s)] = 1;
        return weights;
    }

    /** Those of every equation. */
    public double[][] residualWeights() {
        return IntStream.range(0, equations.outcomes())
                .mapToObj(this::residualWeights)
                .toArray(double[][]::new);
    }

    /** An equation's residual in the orthonormal basis of the columns. */
    private double[] rotatedResidual(int s) {
        return Matrices.times(all.rows(), residualWeights(s));
    }

    /** The weights on the columns that give the fitted regressors, made orthonormal. */
    public double[][] orthonormal() {
        return orthonormal(projected.leading(equations.size()).inverse());
    }

    private double[][] orthonormal(double[][] inverse) {
        double[][] firstStages = new double[equations.size()][];
        Arrays.setAll(firstStages, j -> all.regress(equations.position(j), equations.known()));
        return Matrices.times(Matrices.transpose(inverse), firstStages);
    }

    /** A score with its error's relative size in place of the residual, for one equation at a time. */
    private Scores<Columns> roots(double[][] inverse) {
        double[][] orthonormal = orthonormal(inverse);
        double[] deviations = IntStream.range(0, equations.outcomes())
                .mapToDouble(s -> equations.outcomes() == 1 ? 1 : Math.sqrt(errorCovariance(s, s)))
                .toArray();
        return (columns, sink) -> columns.forEachRow((row, i) -> {
            double[] fitted = Matrices.times(orthonormal, row);
            for (int s = 0; s < deviations.length; s++) {
                double[] root = new double[fitted.length * deviations.length];
                System.arraycopy(Matrices.scaled(deviations[s], fitted), 0, root, s * fitted.length, fitted.length);
                sink.accept(i, root);
            }
        });
    }

    private Scores<Columns> scores(double[][] inverse) {
        int size = equations.size();
        double[][] orthonormal = orthonormal(inverse);
        double[][] residuals = new double[equations.outcomes()][];
        Arrays.setAll(residuals, this::residualWeights);
        return (columns, sink) -> {
            double[] scores = new double[size * residuals.length];
            columns.forEachRow((row, i) -> {
                double[] fitted = Matrices.times(orthonormal, row);
                for (int s = 0; s < residuals.length; s++) {
                    double residual = Matrices.dot(residuals[s], row);
                    for (int j = 0; j < size; j++) {
                        scores[s * size + j] = fitted[j] * residual;
                    }
                }
                sink.accept(i, scores);
            });
        };
    }
}

package dev.flypaper.model;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.function.UnaryOperator;

/** A least-squares fit, as the restricted wild bootstrap needs it to do without refitting. */
@FunctionalInterface
public interface Regression extends Serializable {
    /**
     * The fit on the rows of a whole sample, with a value for each row in every array.
     *
     * @param basis the regressors, made orthonormal under the weights, as [column][row]
     * @param absorbed projects any values on the effects that were taken out of the regressors
     * @param loadings from a term's row of influence, the a for which the term is Σ weight·a·outcome
     */
    record Rows(
            double[] residuals, double[][] basis, UnaryOperator<double[]> absorbed, UnaryOperator<double[]> loadings) {
        /** Where the first coordinates are those of the basis. */
        public Rows(double[] residuals, double[][] basis, UnaryOperator<double[]> absorbed) {
            this(residuals, basis, absorbed, influence -> Matrices.times(influence, basis));
        }
    }

    Rows on(ModelFrame frame, Weights weights);
}

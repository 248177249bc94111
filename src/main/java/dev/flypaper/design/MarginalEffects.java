package dev.flypaper.design;

import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Marginal effects on a response that depends on the index Xb: the derivative by each numeric variable, through every
 * regressor that uses it, and the change from each factor's base to each of its other levels.
 */
public record MarginalEffects(Design design) implements Serializable {

    /** Some responses, each summed over the weighted rows of a block. */
    public interface Response {
        double[] sums(double[] index);

        /** The derivatives of the sums, for each of some rates at which every row's index changes. */
        List<double[]> derivatives(double[] index, List<double[]> rates);
    }

    /** The variables, and then the dummies. */
    public List<String> names() {
        return Concat.join(design.variables(), new Design(factors()).names());
    }

    /** For each of the {@link #names}, its effect on the sums. The offset is a part of the index that is held where it is. */
    public List<double[]> sums(ModelFrame frame, double[] coefficients, double[] offset, Response response) {
        Function<DesignMatrix, double[]> index = matrix -> Matrices.plus(offset, 1, matrix.times(coefficients, 0));
        List<double[]> rates = design.variables().stream()
                .map(variable -> design.derivative(frame, variable).times(coefficients, 0))
                .toList();
        List<double[]> effects = new ArrayList<>(response.derivatives(index.apply(design.matrix(frame)), rates));
        for (Design.Regressor factor : factors()) {
            double[] base = response.sums(index.apply(design.counterfactual(frame, factor, 0)));
            for (int level = 1; level <= factor.names().size(); level++) {
                effects.add(Matrices.plus(
                        response.sums(index.apply(design.counterfactual(frame, factor, level))), -1, base));
            }
        }
        return effects;
    }

    private List<Design.Regressor> factors() {
        return design.regressors().stream().filter(Design.Regressor::isFactor).toList();
    }
}

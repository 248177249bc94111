package dev.flypaper.model.ordered;

import dev.flypaper.design.Design;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;

/**
 * The first stage A = π0 + x'π + z'τ + w and the index x'b + b_A·A + c·w of Rivers and Vuong (1988), in the user's units.
 * After the index's own parameters come c, then π0, π and τ, then the standard deviation of w.
 *
 * @param index whose last regressor is A
 * @param exogenous x and z
 */
record ControlFunction(LatentIndex index, Design exogenous, String endogenous) implements Serializable {
    static final String RESIDUAL = "control:residual";

    /** c·w on each row. */
    double[] correction(ModelFrame frame, double[] parameters) {
        return Matrices.scaled(
                parameters[index.size()], Matrices.plus(frame.numbers(endogenous), -1, fitted(frame, parameters)));
    }

    /** Draws A for every row, and then the outcomes. */
    ModelFrame simulate(ModelFrame frame, double[] parameters, RandomStream random) {
        double[] actual = fitted(frame, parameters);
        for (int i = 0; i < actual.length; i++) {
            actual[i] += parameters[parameters.length - 1] * random.normal();
        }
        ModelFrame drawn = frame.withNumbers(endogenous, actual);
        return index.thresholds().draw(drawn, parameters, correction(drawn, parameters), random);
    }

    private double[] fitted(ModelFrame frame, double[] parameters) {
        return exogenous.matrix(frame).withConstant().times(parameters, index.size() + 1);
    }
}

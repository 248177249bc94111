package dev.flypaper.model.likelihood;

import dev.flypaper.numeric.Concat;
import dev.flypaper.optimize.Objective;
import java.io.Serializable;
import java.util.List;

/** A log-likelihood's sum over one block, under several vectors of weights. */
@FunctionalInterface
public interface BatchObjective {

    /** What a request must be answered with. What it does not need may be any finite number. */
    enum Need {
        /** The gradient, to single precision. */
        ROUGH_GRADIENT,
        GRADIENT_AND_VALUE,
        VALUE
    }

    /** Asks for one of the vectors of weights at a point. */
    record EvaluationRequest(int resample, double[] point, Need need) implements Serializable {}

    /** For each request, the gradient and then the value. */
    double[][] evaluate(List<EvaluationRequest> requests);

    /** Both in one vector, so that blocks can be added. */
    static double[] gradientThenValue(Objective objective, double[] point) {
        double[] gradient = new double[point.length];
        double value = objective.evaluate(point, gradient);
        return Concat.join(gradient, new double[] {value});
    }
}

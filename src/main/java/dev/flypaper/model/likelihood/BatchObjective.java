package dev.flypaper.model.likelihood;

import dev.flypaper.numeric.Concat;
import dev.flypaper.optimize.Objective;
import java.io.Serializable;
import java.util.List;

/** A log-likelihood's sum over one block, under several vectors of weights. */
@FunctionalInterface
public interface BatchObjective {

    /** Asks for one of the vectors of weights at a point. */
    record EvaluationRequest(int resample, double[] point, boolean needsValue) implements Serializable {}

    /** For each request, the gradient and then the value. If the value is not needed, it may be any finite number, and the gradient need only have single precision. */
    double[][] evaluate(List<EvaluationRequest> requests);

    /** Both in one vector, so that blocks can be added. */
    static double[] gradientThenValue(Objective objective, double[] point) {
        double[] gradient = new double[point.length];
        double value = objective.evaluate(point, gradient);
        return Concat.join(gradient, new double[] {value});
    }
}

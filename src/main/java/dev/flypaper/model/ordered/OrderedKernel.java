package dev.flypaper.model.ordered;

import dev.flypaper.model.likelihood.BatchObjective.EvaluationRequest;
import java.util.List;

/** The value and gradient of an ordered model on whitened rows, at points that hold the slopes and then the cuts. */
interface OrderedKernel {

    /**
     * For each request, the gradient and then the value, which is −∞ when its cuts are out of order. A request's result does
     * not depend on the others.
     *
     * @param weights for each resample, in the block's order
     */
    double[][] evaluate(OrderedBlock block, List<double[]> weights, List<EvaluationRequest> requests);

    static double lowerCut(double[] point, int columns, int level) {
        return level == 0 ? Double.NEGATIVE_INFINITY : point[columns + level - 1];
    }

    static double upperCut(double[] point, int columns, int level) {
        return columns + level == point.length ? Double.POSITIVE_INFINITY : point[columns + level];
    }

    /** Adds a tile's Σ weight·f(bound)/P at each bound to the gradient by its cuts. */
    static void addToCuts(double[] sums, int columns, int level, double atLower, double atUpper) {
        if (level > 0) {
            sums[columns + level - 1] -= atLower;
        }
        if (columns + level < sums.length - 1) {
            sums[columns + level] += atUpper;
        }
    }
}

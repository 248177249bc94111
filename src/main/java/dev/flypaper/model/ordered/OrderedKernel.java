package dev.flypaper.model.ordered;

import dev.flypaper.model.likelihood.BatchObjective.EvaluationRequest;
import dev.flypaper.model.ordered.OrderedBlock.Tile;
import dev.flypaper.numeric.KernelSelector;
import dev.flypaper.numeric.RowWeights;
import java.util.List;

/** The value and gradient of an ordered model on whitened rows, at points that hold the slopes and then the cuts. */
interface OrderedKernel {
    // A lambda, because a constructor reference would load the vector class at once.
    OrderedKernel BEST =
            KernelSelector.<OrderedKernel>choose(() -> new VectorOrderedKernel(), ScalarOrderedKernel::new);

    /**
     * For each request, the gradient and then the value, which is −∞ when its cuts are out of order. A request's result does
     * not depend on the others.
     *
     * @param weights for each resample, in the order of the tiles
     */
    double[][] evaluate(OrderedBlock block, List<RowWeights> weights, List<EvaluationRequest> requests);

    /** Adds some of a tile's columns, times the coefficients that begin at a place, to each row's value. */
    void addCombination(Tile tile, int firstColumn, int count, double[] coefficients, int at, double[] values);

    /** Adds each of some columns' products with the rows' values to the sums that begin at a place. */
    void addProducts(Tile tile, int firstColumn, int count, double[] values, double[] sums, int at);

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

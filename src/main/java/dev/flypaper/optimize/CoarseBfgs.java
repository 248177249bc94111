package dev.flypaper.optimize;

import dev.flypaper.numeric.Matrices;
import java.util.Arrays;
import java.util.List;

/**
 * A quick, rough climb by BFGS, to learn how high the peak above a start is. It forms no Hessian and proves nothing:
 * {@link SqpOptimizer} finishes the climbs that matter.
 *
 * @param value −∞ if the start could not be used
 */
public record CoarseBfgs(double[] point, double value, int iterations) {
    /** It stops when a step promises less than this. */
    private static final double LEAST_GAIN = 2e-4;

    private static final int MOST_ITERATIONS = 60;
    private static final int MOST_CUTS = 8;

    /**
     * Climbs from the feasible point nearest to a start.
     *
     * @param covariance a guess at the inverse of the negative Hessian
     * @param toBeat the climb is given up when it plainly will not reach this value
     */
    public static CoarseBfgs climb(
            Objective objective, List<Constraint> constraints, double[] start, double[][] covariance, double toBeat) {
        double[] point = LinearizedConstraints.restore(constraints, start).orElse(null);
        double[] gradient = new double[start.length];
        double value = point == null ? Double.NaN : objective.evaluate(point, gradient);
        if (point == null || !Double.isFinite(value)) {
            return new CoarseBfgs(start, Double.NEGATIVE_INFINITY, 0);
        }
        double[][] inverse = Matrices.scaled(1, covariance);
        double lastRise = Double.POSITIVE_INFINITY;
        int iteration = 0;
        for (; iteration < MOST_ITERATIONS; iteration++) {
            double[] step = LinearizedConstraints.at(constraints, point)
                    .step(gradient, vector -> Matrices.times(inverse, vector))
                    .change();
            double slope = Matrices.dot(gradient, step);
            double pace = Math.max(slope, lastRise);
            if (!(slope > 0) || pace < 2 * LEAST_GAIN || (iteration > 3 && value + 20 * pace + 0.5 < toBeat)) {
                break;
            }
            double[] newGradient = new double[point.length];
            CoarseBfgs next = search(objective, constraints, new CoarseBfgs(point, value, 0), step, slope, newGradient);
            if (!(next.value > value)) {
                break;
            }
            update(inverse, Matrices.plus(next.point, -1, point), Matrices.plus(gradient, -1, newGradient));
            lastRise = next.value - value;
            point = next.point;
            value = next.value;
            gradient = newGradient;
        }
        return new CoarseBfgs(point, value, iteration);
    }

    /** Backtracks to the top of a parabola until Armijo's rule is met. Without success it stays where it was. */
    private static CoarseBfgs search(
            Objective objective,
            List<Constraint> constraints,
            CoarseBfgs from,
            double[] step,
            double slope,
            double[] gradient) {
        double fraction = Math.min(1, 0.5 / Math.sqrt(Matrices.dot(step, step)));
        for (int cuts = 0; cuts < MOST_CUTS; cuts++) {
            double[] trial = LinearizedConstraints.restore(constraints, Matrices.plus(from.point, fraction, step))
                    .orElse(from.point);
            double value = objective.evaluate(trial, gradient);
            double promised = fraction * slope;
            if (value > from.value + 1e-4 * promised) {
                return new CoarseBfgs(trial, value, 0);
            }
            fraction *= Double.isFinite(value) ? Math.max(0.1, 0.5 * promised / (promised + from.value - value)) : 0.2;
        }
        return from;
    }

    /** Where the function curves upward there is nothing to learn but that steps can be longer. */
    private static void update(double[][] inverse, double[] step, double[] fall) {
        double curving = Matrices.dot(step, fall);
        if (!(curving > 0)) {
            Arrays.setAll(inverse, j -> Matrices.scaled(1.5, inverse[j]));
            return;
        }
        double[] mapped = Matrices.times(inverse, fall);
        double weight = (1 + Matrices.dot(fall, mapped) / curving) / curving;
        for (int j = 0; j < step.length; j++) {
            for (int k = 0; k < step.length; k++) {
                inverse[j][k] += weight * step[j] * step[k] - (mapped[j] * step[k] + step[j] * mapped[k]) / curving;
            }
        }
    }
}

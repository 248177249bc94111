package dev.flypaper.optimize;

import dev.flypaper.numeric.Matrices;
import java.util.Arrays;
import java.util.List;

/**
 * BFGS with a loose tolerance, to learn cheaply how high the local maximum above a start is. It forms no Hessian and
 * proves nothing: {@link SqpOptimizer} finishes the searches that matter.
 */
public final class CoarseBfgs {
    /** It stops when a step promises less than this. */
    private static final double LEAST_GAIN = 2e-4;

    private static final int MOST_ITERATIONS = 60;
    private static final int MOST_TRIALS = 8;

    // How far below a known peak, in log-likelihood, a climb may be judged to lead there.
    private static final double NEARLY_LEVEL = 0.04;
    private static final double FURTHEST_BELOW = 2;

    private CoarseBfgs() {}

    /**
     * Starts at the nearest feasible point. The result's value is −∞ if that could not be used.
     *
     * @param covariance a guess at the inverse of the negative Hessian
     * @param known peaks, from the highest down. The search is given up when it plainly will not reach the first, and ends at any that it is plainly heading for
     */
    public static OptimizationResult climb(
            Objective objective,
            List<Constraint> constraints,
            double[] start,
            double[][] covariance,
            List<OptimizationResult> known) {
        double toBeat =
                known.isEmpty() ? Double.NEGATIVE_INFINITY : known.get(0).value();
        LineSearch search = new LineSearch(objective, constraints, MOST_TRIALS, true);
        Iterate here = search.feasible(start).orElse(null);
        if (here == null) {
            return OptimizationResult.unconverged(start, Double.NEGATIVE_INFINITY, 0);
        }
        double[][] inverse = Matrices.scaled(1, covariance);
        double lastRise = Double.POSITIVE_INFINITY;
        int iteration = 0;
        for (; iteration < MOST_ITERATIONS; iteration++) {
            LinearizedConstraints linearized = LinearizedConstraints.at(constraints, here.point());
            double[] step = ActiveSetQp.solve(linearized, here.gradient(), vector -> Matrices.times(inverse, vector))
                    .change();
            double slope = Matrices.dot(here.gradient(), step);
            double pace = Math.max(slope, lastRise);
            if (!(slope > 0) || pace < 2 * LEAST_GAIN || (iteration > 3 && here.value() + 20 * pace + 0.5 < toBeat)) {
                break;
            }
            for (OptimizationResult peak : known) {
                if (iteration > 1 && leadsTo(peak, here, step, slope)) {
                    return peak;
                }
            }
            Iterate next = search.armijo(here, step, 0.5, 0)
                    .map(LineSearch.Trial::iterate)
                    .orElse(null);
            if (next == null) {
                break;
            }
            double[] moved = Matrices.plus(next.point(), -1, here.point());
            double[] fall = Matrices.plus(here.gradient(), -1, next.gradient());
            if (Matrices.dot(moved, fall) > 0) {
                BfgsUpdate.ofInverse(moved, fall, Matrices.times(inverse, fall)).addTo(inverse);
            } else {
                // Where the function is convex there is nothing to learn but that steps can be longer.
                Arrays.setAll(inverse, j -> Matrices.scaled(1.5, inverse[j]));
            }
            lastRise = next.value() - here.value();
            here = next;
        }
        return OptimizationResult.unconverged(here.point(), here.value(), iteration);
    }

    /**
     * On a parabola, the rise to the top is half the slope along the way there, and the next step promises that rise. Until
     * the climb is nearly level with the peak, both must hold closely, and the step must cover half the way.
     */
    private static boolean leadsTo(OptimizationResult peak, Iterate here, double[] step, double slope) {
        double rise = peak.value() - here.value();
        boolean level = rise < NEARLY_LEVEL;
        double tolerance = (level ? 0.9 : 0.5) * rise;
        if (!(rise < FURTHEST_BELOW && Math.abs(slope / 2 - rise) < tolerance)) {
            return false;
        }
        double[] way = Matrices.plus(peak.point(), -1, here.point());
        double[] left = Matrices.plus(way, -1, step);
        return Math.abs(Matrices.dot(here.gradient(), way) / 2 - rise) < tolerance
                && (level || Matrices.dot(left, left) < Matrices.dot(way, way) / 4);
    }
}

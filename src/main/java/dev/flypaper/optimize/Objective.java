package dev.flypaper.optimize;

import dev.flypaper.numeric.Matrices;

/** A function to maximize, in coordinates where a step of 1 is large. */
public interface Objective {
    /** Returns the value and overwrites the gradient. Outside the domain it returns −∞. */
    double evaluate(double[] point, double[] gradient);

    /** Whether {@link #information} is analytic, and so worth having at every step. */
    default boolean hasInformation() {
        return false;
    }

    /** The negative Hessian, by default from central differences of the gradient. */
    default double[][] information(double[] point) {
        int size = point.length;
        double step = 1e-6;
        double[][] rows = new double[size][];
        for (int j = 0; j < size; j++) {
            double[] above = new double[size];
            double[] below = new double[size];
            double[] moved = point.clone();
            moved[j] = point[j] + step;
            boolean hasAbove = Double.isFinite(evaluate(moved, above));
            moved[j] = point[j] - step;
            boolean hasBelow = Double.isFinite(evaluate(moved, below));
            if (!hasAbove || !hasBelow) {
                // At the edge of the domain, the difference is one-sided.
                evaluate(point, hasAbove ? below : above);
            }
            double span = hasAbove && hasBelow ? 2 * step : step;
            rows[j] = Matrices.scaled((hasAbove || hasBelow ? 1 : Double.NaN) / span, Matrices.plus(below, -1, above));
        }
        return Matrices.scaled(0.5, Matrices.plus(rows, Matrices.transpose(rows)));
    }
}

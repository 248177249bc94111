package dev.flypaper.optimize;

import dev.flypaper.numeric.Matrices;

/** The condition coefficients · point ≥ least. */
public record LinearConstraint(String description, double[] coefficients, double least) implements Constraint {
    @Override
    public double slack(double[] point, double[] gradient) {
        System.arraycopy(coefficients, 0, gradient, 0, gradient.length);
        return Matrices.dot(coefficients, point) - least;
    }
}

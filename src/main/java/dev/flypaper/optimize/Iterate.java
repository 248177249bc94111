package dev.flypaper.optimize;

import dev.flypaper.numeric.Matrices;

/** A point, with the objective's value and gradient there. */
public record Iterate(double[] point, double value, double[] gradient) {
    public static Iterate at(Objective objective, double[] point) {
        double[] gradient = new double[point.length];
        return new Iterate(point, objective.evaluate(point, gradient), gradient);
    }

    boolean isFinite() {
        return Double.isFinite(value) && Matrices.isFinite(gradient);
    }
}

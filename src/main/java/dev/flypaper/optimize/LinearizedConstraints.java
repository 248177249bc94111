package dev.flypaper.optimize;

import dev.flypaper.numeric.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The constraints, linearized at a point: slacks + normals · step ≥ 0. */
public record LinearizedConstraints(List<Constraint> constraints, double[] slacks, double[][] normals) {
    /** Rounding may leave a point this far outside. */
    static final double TOLERANCE = 1e-11;

    private static final int MOST_PROJECTIONS = 30;

    public static LinearizedConstraints at(List<Constraint> constraints, double[] point) {
        double[] slacks = new double[constraints.size()];
        double[][] normals = Matrices.zeros(constraints.size(), point.length);
        Arrays.setAll(slacks, k -> constraints.get(k).slack(point, normals[k]));
        return new LinearizedConstraints(constraints, slacks, normals);
    }

    /** The point, or the nearest feasible one, if there is any. */
    public static Optional<double[]> restore(List<Constraint> constraints, double[] start) {
        double[] point = start;
        for (int round = 0; round < MOST_PROJECTIONS; round++) {
            LinearizedConstraints linear = at(constraints, point);
            if (linear.broken().isEmpty()) {
                return Optional.of(point);
            }
            ActiveSetQp.Step step = ActiveSetQp.solve(linear, new double[point.length], UnaryOperator.identity());
            point = Matrices.plus(point, 1, step.change());
        }
        return Optional.empty();
    }

    public List<Constraint> broken() {
        List<Constraint> broken = new ArrayList<>();
        for (int k = 0; k < slacks.length; k++) {
            if (!(slacks[k] >= -TOLERANCE)) {
                broken.add(constraints.get(k));
            }
        }
        return broken;
    }
}

package dev.flypaper.optimize;

import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The constraints, linearized at a point: slacks + normals · step ≥ 0. */
public record LinearizedConstraints(List<Constraint> constraints, double[] slacks, double[][] normals) {
    /** Rounding may leave a point this far outside. */
    private static final double TOLERANCE = 1e-11;

    private static final int MOST_PROJECTIONS = 30;

    /** A step, and which constraints hold it back. */
    public record Step(double[] change, int[] active) {}

    public static LinearizedConstraints at(List<Constraint> constraints, double[] point) {
        double[] slacks = new double[constraints.size()];
        double[][] normals = new double[constraints.size()][point.length];
        Arrays.setAll(slacks, k -> constraints.get(k).slack(point, normals[k]));
        return new LinearizedConstraints(constraints, slacks, normals);
    }

    /** The point, or the nearest feasible one, if there is any. */
    public static Optional<double[]> restore(List<Constraint> constraints, double[] start) {
        double[] point = start;
        for (int round = 0; round < MOST_PROJECTIONS; round++) {
            LinearizedConstraints fence = at(constraints, point);
            if (fence.broken().isEmpty()) {
                return Optional.of(point);
            }
            Step step = fence.step(new double[point.length], UnaryOperator.identity());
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

    /**
     * Maximizes g'd − d'Bd/2 inside the fence. The multipliers solve a non-negative least-squares problem, by Lawson
     * and Hanson's active set.
     *
     * @param inverse multiplies by B⁻¹
     */
    public Step step(double[] gradient, UnaryOperator<double[]> inverse) {
        double[] free = inverse.apply(gradient);
        double[] change = free;
        double[] multipliers = new double[slacks.length];
        double[][] pushes = new double[slacks.length][];
        List<Integer> active = new ArrayList<>();
        for (int round = 0; round < 3 * slacks.length; round++) {
            int worst = mostBroken(change, active);
            if (worst < 0) {
                break;
            }
            pushes[worst] = inverse.apply(normals[worst]);
            active.add(worst);
            balance(active, multipliers, pushes, free);
            change = free.clone();
            for (int k : active) {
                Matrices.addTo(change, multipliers[k], pushes[k]);
            }
        }
        return new Step(change, active.stream().mapToInt(k -> k).sorted().toArray());
    }

    private int mostBroken(double[] change, List<Integer> active) {
        int worst = -1;
        double least = -0.1 * TOLERANCE;
        for (int k = 0; k < slacks.length; k++) {
            double slack = slacks[k] + Matrices.dot(normals[k], change);
            if (slack < least && !active.contains(k)) {
                worst = k;
                least = slack;
            }
        }
        return worst;
    }

    /** Sets the multipliers that make the active constraints hold exactly, releasing any that would turn negative. */
    private void balance(List<Integer> active, double[] multipliers, double[][] pushes, double[] free) {
        while (!active.isEmpty()) {
            double[] wanted = equalityMultipliers(active, pushes, free);
            int released = -1;
            double fraction = 1;
            for (int a = 0; a < wanted.length; a++) {
                double now = multipliers[active.get(a)];
                if (wanted[a] < 0 && now / (now - wanted[a]) < fraction) {
                    fraction = now / (now - wanted[a]);
                    released = a;
                }
            }
            for (int a = 0; a < wanted.length; a++) {
                multipliers[active.get(a)] += fraction * (wanted[a] - multipliers[active.get(a)]);
            }
            if (released < 0) {
                return;
            }
            multipliers[active.remove(released)] = 0;
        }
    }

    private double[] equalityMultipliers(List<Integer> active, double[][] pushes, double[] free) {
        int count = active.size();
        double[][] coupling = new double[count][count];
        double[] side = new double[count];
        for (int a = 0; a < count; a++) {
            double[] normal = normals[active.get(a)];
            for (int b = 0; b < count; b++) {
                coupling[a][b] = Matrices.dot(normal, pushes[active.get(b)]);
            }
            // The ridge lets constraints coincide.
            coupling[a][a] *= 1 + 1e-13;
            side[a] = -slacks[active.get(a)] - Matrices.dot(normal, free);
        }
        return Cholesky.of(coupling).map(factor -> factor.solve(side)).orElse(new double[count]);
    }
}

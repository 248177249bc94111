package dev.flypaper.optimize;

import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Maximizes g'd − d'Bd/2 under linear constraints. The multipliers solve a non-negative least-squares problem, by the
 * active-set method of Lawson and Hanson (1974, chapter 23).
 */
final class ActiveSetQp {
    private final double[] slacks;
    private final double[][] normals;
    private final double[] multipliers;
    /** B⁻¹ times the normal, for each constraint that has been active. */
    private final double[][] pushes;

    private final List<Integer> active = new ArrayList<>();

    /** The solution d, and which constraints are active there. */
    record Step(double[] change, int[] active) {}

    private ActiveSetQp(LinearizedConstraints constraints) {
        slacks = constraints.slacks();
        normals = constraints.normals();
        multipliers = new double[slacks.length];
        pushes = new double[slacks.length][];
    }

    /** The operator multiplies by B⁻¹. */
    static Step solve(LinearizedConstraints constraints, double[] gradient, UnaryOperator<double[]> inverse) {
        return new ActiveSetQp(constraints).constrain(inverse.apply(gradient), inverse);
    }

    private Step constrain(double[] free, UnaryOperator<double[]> inverse) {
        double[] change = free;
        for (int round = 0; round < 3 * slacks.length; round++) {
            int worst = mostBroken(change);
            if (worst < 0) {
                break;
            }
            pushes[worst] = inverse.apply(normals[worst]);
            active.add(worst);
            balance(free);
            change = free.clone();
            for (int k : active) {
                Matrices.addTo(change, multipliers[k], pushes[k]);
            }
        }
        return new Step(change, active.stream().mapToInt(k -> k).sorted().toArray());
    }

    private int mostBroken(double[] change) {
        int worst = -1;
        double least = -0.1 * LinearizedConstraints.TOLERANCE;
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
    private void balance(double[] free) {
        while (!active.isEmpty()) {
            double[] wanted = equalityMultipliers(free);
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

    private double[] equalityMultipliers(double[] free) {
        int count = active.size();
        double[][] coupling = Matrices.zeros(count, count);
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

package dev.flypaper.optimize;

import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.SymmetricEigen;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finishes a climb on a ridge, where smooth sheets meet at an angle and no gradient vanishes. It is a proximal bundle
 * method: each trial point adds its sheet to a model, min_k (gap_k + gradient_k·d) − d'Bd/2, with B the Hessian beside
 * the ridge. The top is reached when no step promises more than a smooth maximum within the tolerance would.
 */
final class ProximalBundleOptimizer {
    /** Half the square of 0.00003 standard errors. */
    private static final double LEAST_GAIN = 4.5e-10;

    /** A sheet seen from d standard errors away is trusted no nearer than this times d². */
    private static final double DISTRUST = 0.05;

    private static final int MOST_ROUNDS = 12;
    private static final int STEPS_IN_A_ROUND = 40;
    private static final int MOST_HALVINGS = 30;

    private record Sheet(double[] point, double value, double[] gradient) {}

    private final Objective objective;
    private final List<Constraint> constraints;
    private final List<Sheet> others = new ArrayList<>();
    private Sheet here;
    private double[][] curvature = new double[0][];
    private double[] change = new double[0];
    private List<Constraint> binding = List.of();
    private int iterations;

    private ProximalBundleOptimizer(Objective objective, List<Constraint> constraints, OptimizationResult stalled) {
        this.objective = objective;
        this.constraints = constraints;
        here = visit(objective, stalled.point());
        iterations = stalled.iterations();
    }

    static OptimizationResult finish(Objective objective, List<Constraint> constraints, OptimizationResult stalled) {
        return new ProximalBundleOptimizer(objective, constraints, stalled).finish();
    }

    private OptimizationResult finish() {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double[] from = here.point;
            double[][] information = objective.information(from);
            if (!Arrays.stream(information).allMatch(Matrices::isFinite)) {
                break;
            }
            curvature = Hessians.convexified(information);
            // The Hessian that vouches for a maximum must have been measured near it.
            if (climb() && Matrices.quadratic(curvature, Matrices.plus(here.point, -1, from)) < 0.01) {
                SymmetricEigen spectrum = SymmetricEigen.of(curvature);
                if (spectrum.values()[0] <= Hessians.FLAT * Hessians.scale(curvature)) {
                    return end(OptimizationResult.Ending.FLAT, spectrum.vectors()[0]);
                }
                return Matrices.dot(change, change) < 1e-6
                        ? end(OptimizationResult.Ending.MAXIMUM, new double[0])
                        : end(OptimizationResult.Ending.RUNAWAY, change);
            }
        }
        return end(OptimizationResult.Ending.STALLED, change);
    }

    /** True if it reached the top. */
    private boolean climb() {
        Cholesky factor = Cholesky.of(curvature).orElseThrow();
        for (int step = 0; step < STEPS_IN_A_ROUND; step++) {
            double gain = plan(factor);
            if (gain < LEAST_GAIN + 2e-15 * Math.abs(here.value)) {
                return true;
            }
            if (!probe(gain)) {
                return false;
            }
        }
        return false;
    }

    /**
     * Sets the step that maximizes the model, and returns its gain. The minimum over sheets becomes a further
     * coordinate, held below each of them and given a slight curvature of its own.
     */
    private double plan(Cholesky factor) {
        int size = here.point.length;
        LinearizedConstraints walls = LinearizedConstraints.at(constraints, here.point);
        List<Sheet> sheets = Stream.concat(others.stream(), Stream.of(here)).toList();
        int count = constraints.size();
        double[] slacks = Arrays.copyOf(walls.slacks(), count + sheets.size());
        double[][] normals = new double[slacks.length][];
        for (int k = 0; k < slacks.length; k++) {
            normals[k] = Arrays.copyOf(k < count ? walls.normals()[k] : slopeHere(sheets.get(k - count)), size + 1);
            if (k >= count) {
                slacks[k] = gap(sheets.get(k - count));
                normals[k][size] = -1;
            }
        }
        double[] upward = new double[size + 1];
        upward[size] = 1;
        double give = Math.max(1, 10 * Matrices.dot(here.gradient, factor.solve(here.gradient)));
        LinearizedConstraints.Step step = new LinearizedConstraints(constraints, slacks, normals)
                .step(upward, vector -> {
                    double[] solved = Arrays.copyOf(factor.solve(Arrays.copyOf(vector, size)), size + 1);
                    solved[size] = give * vector[size];
                    return solved;
                });
        change = Arrays.copyOf(step.change(), size);
        int[] active = step.active();
        binding = Arrays.stream(active)
                .filter(k -> k < count)
                .mapToObj(constraints::get)
                .toList();
        others.clear();
        for (int k = 0; k < sheets.size() - 1; k++) {
            if (k >= sheets.size() - 4 || Arrays.binarySearch(active, count + k) >= 0) {
                others.add(sheets.get(k));
            }
        }
        // By duality the gain is at least half of d'Bd, which keeps its digits when the other form does not.
        double half = 0.5 * Matrices.quadratic(curvature, change);
        return Math.max(half, step.change()[size] - half);
    }

    /** Shortens the step until it either gains or shows a sheet that rules it out. */
    private boolean probe(double gain) {
        double fraction = Math.min(1, 1 / Math.sqrt(Matrices.dot(change, change)));
        for (int halvings = 0; halvings < MOST_HALVINGS; halvings++, fraction /= 2) {
            Optional<double[]> point =
                    LinearizedConstraints.restore(constraints, Matrices.plus(here.point, fraction, change));
            Sheet trial = visit(objective, point.orElse(here.point));
            if (!Double.isFinite(trial.value) || !Matrices.isFinite(trial.gradient)) {
                continue;
            }
            if (trial.value - here.value > 0.1 * fraction * gain) {
                others.add(here);
                here = trial;
                iterations++;
                return true;
            }
            double promised =
                    gap(trial) + Matrices.dot(slopeHere(trial), change) - 0.5 * Matrices.quadratic(curvature, change);
            if (promised < 0.6 * gain) {
                others.add(trial);
                return true;
            }
        }
        return false;
    }

    /** A sheet's gradient, carried to the present point. */
    private double[] slopeHere(Sheet sheet) {
        return Matrices.plus(sheet.gradient, 1, Matrices.times(curvature, Matrices.plus(sheet.point, -1, here.point)));
    }

    /** How far above the function a sheet lies at the present point. */
    private double gap(Sheet sheet) {
        double[] path = Matrices.plus(here.point, -1, sheet.point);
        double square = Matrices.quadratic(curvature, path);
        double gap = sheet.value - here.value + Matrices.dot(sheet.gradient, path) - 0.5 * square;
        return Math.max(Math.abs(gap), DISTRUST * square);
    }

    private static Sheet visit(Objective objective, double[] point) {
        double[] gradient = new double[point.length];
        return new Sheet(point, objective.evaluate(point, gradient), gradient);
    }

    private OptimizationResult end(OptimizationResult.Ending ending, double[] direction) {
        return new OptimizationResult(ending, here.point, here.value, iterations, binding, direction);
    }
}

package dev.flypaper.optimize;

import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.SymmetricEigen;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Sequential quadratic programming that never leaves the feasible set. Curvature is the Hessian where that is analytic,
 * and BFGS updates otherwise; either way a maximum is accepted only on the evidence of the Hessian there.
 */
public final class SqpOptimizer {
    /** The longest remaining step, in standard errors: a tenth of what is promised. */
    public static final double TOLERANCE = 1e-5;

    private static final int MOST_ITERATIONS = 400;
    private static final int MOST_HALVINGS = 40;
    /** At a maximum, Newton's steps collapse below this. Where the function levels off for ever, they do not. */
    private static final double SETTLED = 1e-6;

    private static final int MOST_UNSETTLED = 4;
    /** After this many signs of a ridge, {@link ProximalBundleOptimizer} takes over. */
    private static final int MOST_STUMBLES = 3;

    private final Objective objective;
    private final List<Constraint> constraints;
    private double[] point;
    private double[] gradient;
    private double value;
    private double[][] curvature = new double[0][];
    /** Whether the curvature is the Hessian at this point, rather than an update. */
    private boolean exact;

    private int[] active = new int[0];
    private int iterations;
    /** Steps that had to be cut very short, and apparent maxima that the Hessian denied. */
    private int stumbles;

    private SqpOptimizer(Objective objective, List<Constraint> constraints, double[] start) {
        this.objective = objective;
        this.constraints = constraints;
        point = start;
        gradient = new double[start.length];
    }

    public static OptimizationResult climb(Objective objective, List<Constraint> constraints, double[] start) {
        OptimizationResult ascent = ascend(objective, constraints, start);
        boolean level = ascent.ending() == OptimizationResult.Ending.FLAT
                || ascent.ending() == OptimizationResult.Ending.RUNAWAY;
        return level && !objective.hasInformation() ? FlatRegionResolver.edge(objective, constraints, ascent) : ascent;
    }

    static OptimizationResult ascend(Objective objective, List<Constraint> constraints, double[] start) {
        OptimizationResult ascent = new SqpOptimizer(objective, constraints, start).climb();
        return ascent.ending() == OptimizationResult.Ending.STALLED && !objective.hasInformation()
                ? ProximalBundleOptimizer.finish(objective, constraints, ascent)
                : ascent;
    }

    private OptimizationResult climb() {
        List<Constraint> broken = LinearizedConstraints.at(constraints, point).broken();
        if (!broken.isEmpty()) {
            return new OptimizationResult(
                    OptimizationResult.Ending.INFEASIBLE, point, Double.NaN, 0, broken, new double[0]);
        }
        value = objective.evaluate(point, gradient);
        if (!Double.isFinite(value) || !Matrices.isFinite(gradient)) {
            return end(OptimizationResult.Ending.NOT_FINITE, new double[0]);
        }
        if (point.length == 0) {
            return end(OptimizationResult.Ending.MAXIMUM, new double[0]);
        }
        measureCurvature();
        return iterate();
    }

    private OptimizationResult iterate() {
        int unsettled = 0;
        boolean wasNear = false;
        double[] change = new double[0];
        for (int round = 0; round < MOST_ITERATIONS; round++) {
            LinearizedConstraints fence = LinearizedConstraints.at(constraints, point);
            double[][] held = heldBy(fence);
            if (!Arrays.stream(held).allMatch(Matrices::isFinite)) {
                return end(OptimizationResult.Ending.STALLED, change);
            }
            Optional<Cholesky> concave = Cholesky.of(held);
            double[][] model = concave.isPresent() ? held : Hessians.convexified(held);
            Cholesky factor = concave.or(() -> Cholesky.of(model)).orElseThrow();
            LinearizedConstraints.Step step = fence.step(gradient, factor::solve);
            change = step.change();
            boolean sameFace = Arrays.equals(active, step.active());
            active = step.active();
            boolean near = Matrices.quadratic(model, change) < TOLERANCE * TOLERANCE;
            stumbles += wasNear && exact && !near ? 1 : 0;
            wasNear = near;
            if (!near && stumbles >= MOST_STUMBLES && !objective.hasInformation()) {
                return end(OptimizationResult.Ending.STALLED, change);
            }
            if (near && !exact) {
                measureCurvature();
                continue;
            }
            if (near && (sameFace || concave.isPresent())) {
                Optional<double[]> flat = flatDirection(held, concave);
                if (flat.isPresent()) {
                    if (concave.isPresent() || !leaveSaddle(flat.get())) {
                        return end(OptimizationResult.Ending.FLAT, flat.get());
                    }
                    continue;
                }
                if (Math.sqrt(Matrices.dot(change, change)) < SETTLED) {
                    point = LinearizedConstraints.restore(constraints, Matrices.plus(point, 1, change))
                            .orElse(point);
                    return end(OptimizationResult.Ending.MAXIMUM, new double[0]);
                }
                if (++unsettled > MOST_UNSETTLED) {
                    return end(OptimizationResult.Ending.RUNAWAY, change);
                }
            }
            if (!advance(change)) {
                if (exact) {
                    return end(OptimizationResult.Ending.STALLED, change);
                }
                measureCurvature();
            }
        }
        return end(OptimizationResult.Ending.EXHAUSTED, change);
    }

    private void measureCurvature() {
        curvature = objective.information(point);
        exact = true;
    }

    /** Across a binding constraint the function need not be concave. Stiffening that direction changes no step. */
    private double[][] heldBy(LinearizedConstraints fence) {
        if (active.length == 0) {
            return curvature;
        }
        double[][] held = Matrices.scaled(1, curvature);
        double stiffness = 100 * Hessians.scale(curvature);
        for (int k : active) {
            double[] normal = fence.normals()[k];
            if (fence.slacks()[k] < 1e-9) {
                Matrices.addOuter(held, stiffness / Matrices.dot(normal, normal), normal, normal);
            }
        }
        return held;
    }

    private Optional<double[]> flatDirection(double[][] matrix, Optional<Cholesky> concave) {
        double least = Hessians.FLAT * Hessians.scale(curvature);
        // One step of inverse iteration shows cheaply that no eigenvalue is anywhere near zero.
        double[] probe = new double[matrix.length];
        Arrays.setAll(probe, i -> 1 / Math.sqrt(i + 2.0));
        if (concave.map(factor -> factor.solve(probe))
                .filter(x -> Math.sqrt(Matrices.dot(x, x)) < 1e-3 / least)
                .isPresent()) {
            return Optional.empty();
        }
        SymmetricEigen spectrum = SymmetricEigen.of(matrix);
        return spectrum.values()[0] > least ? Optional.empty() : Optional.of(spectrum.vectors()[0]);
    }

    /** A stationary point may be a saddle, which a step along its rising direction leaves. */
    private boolean leaveSaddle(double[] direction) {
        for (double length : new double[] {0.1, -0.1, 0.01, -0.01}) {
            if (moveIfAbove(Matrices.plus(point, length, direction), value + 1e-7 + noise())) {
                measureCurvature();
                return true;
            }
        }
        return false;
    }

    /** Backtracks along a step until the value rises by Armijo's rule, then renews the curvature. */
    private boolean advance(double[] change) {
        double[] from = point;
        double[] oldGradient = gradient;
        double slope = Matrices.dot(gradient, change);
        // Without a Hessian at each step, long strides are guesses, and leap over the nearest peak.
        double reach = objective.hasInformation() ? 2 + Math.sqrt(Matrices.dot(point, point)) : 0.5 + 0.25 * iterations;
        double fraction = Math.min(1, reach / Math.sqrt(Matrices.dot(change, change)));
        for (int halvings = 0; halvings < MOST_HALVINGS; halvings++, fraction /= 2) {
            double forgiven = halvings == 0 ? noise() : 0;
            if (moveIfAbove(Matrices.plus(from, fraction, change), value + 1e-4 * fraction * slope - forgiven)) {
                iterations++;
                stumbles += halvings > 10 ? 1 : 0;
                if (objective.hasInformation()) {
                    measureCurvature();
                } else {
                    double[][] prior = Cholesky.of(curvature).isPresent() ? curvature : Hessians.convexified(curvature);
                    curvature =
                            updated(prior, Matrices.plus(point, -1, from), Matrices.plus(oldGradient, -1, gradient));
                    exact = false;
                }
                return true;
            }
        }
        return false;
    }

    /** The rounding error of a long sum, which a last small step's gain may not exceed. */
    private double noise() {
        return 1e-13 * (1 + Math.abs(value));
    }

    private boolean moveIfAbove(double[] trial, double least) {
        Optional<double[]> feasible = LinearizedConstraints.restore(constraints, trial);
        if (feasible.isEmpty()) {
            return false;
        }
        double[] trialGradient = new double[trial.length];
        double trialValue = objective.evaluate(feasible.get(), trialGradient);
        if (!(trialValue > least) || !Double.isFinite(trialValue) || !Matrices.isFinite(trialGradient)) {
            return false;
        }
        point = feasible.get();
        gradient = trialGradient;
        value = trialValue;
        return true;
    }

    /** BFGS with Powell's damping, which keeps the matrix positive definite. */
    private static double[][] updated(double[][] matrix, double[] step, double[] fall) {
        double[] expected = Matrices.times(matrix, step);
        double modelled = Matrices.dot(step, expected);
        if (!(modelled > 0)) {
            return matrix;
        }
        double observed = Matrices.dot(step, fall);
        double share = observed >= 0.2 * modelled ? 1 : 0.8 * modelled / (modelled - observed);
        double[] damped = Matrices.plus(Matrices.scaled(share, fall), 1 - share, expected);
        double[][] next = Matrices.scaled(1, matrix);
        Matrices.addOuter(next, -1 / modelled, expected, expected);
        Matrices.addOuter(next, 1 / Matrices.dot(step, damped), damped, damped);
        return next;
    }

    private OptimizationResult end(OptimizationResult.Ending ending, double[] direction) {
        List<Constraint> binding =
                Arrays.stream(active).mapToObj(constraints::get).toList();
        return new OptimizationResult(ending, point, value, iterations, binding, direction);
    }
}

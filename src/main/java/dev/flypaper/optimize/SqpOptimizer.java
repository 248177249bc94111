package dev.flypaper.optimize;

import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.SymmetricEigen;
import dev.flypaper.optimize.OptimizationResult.Termination;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Sequential quadratic programming (Nocedal and Wright, 2006, chapter 18) that never leaves the feasible set. Curvature
 * is the Hessian where that is analytic, and BFGS updates otherwise; either way a maximum is accepted only on the
 * evidence of the Hessian there.
 */
public final class SqpOptimizer {
    /** The longest remaining step, in standard errors: a tenth of what is promised. */
    public static final double TOLERANCE = 1e-5;

    private static final int MOST_ITERATIONS = 400;
    private static final int MOST_HALVINGS = 40;
    /** At a maximum, Newton's steps collapse below this. Where the function levels off for ever, they do not. */
    private static final double SETTLED = 1e-6;

    private static final int MOST_UNSETTLED = 4;
    /** After this many signs of a kink, {@link ProximalBundleOptimizer} takes over. */
    private static final int MOST_STUMBLES = 3;

    private final Objective objective;
    private final List<Constraint> constraints;
    private final LineSearch search;
    private Iterate here;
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
        search = new LineSearch(objective, constraints, MOST_HALVINGS, false);
        if (!objective.hasInformation() && start.length > 0) {
            objective.prefetch(() -> Hessians.stencil(start));
        }
        here = Iterate.at(objective, start);
    }

    /** Finds a local maximum from a feasible start. */
    public static OptimizationResult climb(Objective objective, List<Constraint> constraints, double[] start) {
        OptimizationResult result = ascend(objective, constraints, start);
        boolean unresolved = result.termination() == Termination.FLAT || result.termination() == Termination.RUNAWAY;
        return unresolved && !objective.hasInformation()
                ? FlatRegionResolver.edge(objective, constraints, result)
                : result;
    }

    /** As {@link #climb}, but leaves a flat region unresolved. */
    static OptimizationResult ascend(Objective objective, List<Constraint> constraints, double[] start) {
        List<Constraint> broken = LinearizedConstraints.at(constraints, start).broken();
        if (!broken.isEmpty()) {
            return new OptimizationResult(Termination.INFEASIBLE, start, Double.NaN, 0, broken, new double[0]);
        }
        OptimizationResult result = new SqpOptimizer(objective, constraints, start).iterate();
        return result.termination() == Termination.STALLED && !objective.hasInformation()
                ? ProximalBundleOptimizer.finish(objective, constraints, result)
                : result;
    }

    private OptimizationResult iterate() {
        if (!here.isFinite() || here.point().length == 0) {
            return end(here.isFinite() ? Termination.MAXIMUM : Termination.NOT_FINITE, new double[0]);
        }
        measureCurvature();
        int unsettled = 0;
        boolean wasNear = false;
        double[] change = new double[0];
        for (int round = 0; round < MOST_ITERATIONS; round++) {
            LinearizedConstraints linear = LinearizedConstraints.at(constraints, here.point());
            double[][] held = heldBy(linear);
            if (!Arrays.stream(held).allMatch(Matrices::isFinite)) {
                return end(Termination.STALLED, change);
            }
            Optional<Cholesky> concave = Cholesky.of(held);
            double[][] model = concave.isPresent() ? held : Hessians.convexified(held);
            Cholesky factor = concave.or(() -> Cholesky.of(model)).orElseThrow();
            ActiveSetQp.Step step = ActiveSetQp.solve(linear, here.gradient(), factor::solve);
            change = step.change();
            boolean sameFace = Arrays.equals(active, step.active());
            active = step.active();
            boolean near = Matrices.quadratic(model, change) < TOLERANCE * TOLERANCE;
            stumbles += wasNear && exact && !near ? 1 : 0;
            wasNear = near;
            if (!near && stumbles >= MOST_STUMBLES && !objective.hasInformation()) {
                return end(Termination.STALLED, change);
            }
            if (near && !exact) {
                measureCurvature();
                continue;
            }
            if (near && (sameFace || concave.isPresent())) {
                Optional<double[]> flat = flatDirection(held, concave);
                if (flat.isPresent()) {
                    if (concave.isPresent() || !leaveSaddle(flat.get())) {
                        return end(Termination.FLAT, flat.get());
                    }
                    continue;
                }
                if (Math.sqrt(Matrices.dot(change, change)) < SETTLED) {
                    // This last step is too short to change the value.
                    LinearizedConstraints.restore(constraints, Matrices.plus(here.point(), 1, change))
                            .ifPresent(last -> here = new Iterate(last, here.value(), here.gradient()));
                    return end(Termination.MAXIMUM, new double[0]);
                }
                if (++unsettled > MOST_UNSETTLED) {
                    return end(Termination.RUNAWAY, change);
                }
            }
            if (!advance(change)) {
                if (exact) {
                    return end(Termination.STALLED, change);
                }
                measureCurvature();
            }
        }
        return end(Termination.EXHAUSTED, change);
    }

    private void measureCurvature() {
        curvature = objective.information(here.point());
        exact = true;
    }

    /** Across a binding constraint the function need not be concave. Stiffening that direction changes no step. */
    private double[][] heldBy(LinearizedConstraints linear) {
        if (active.length == 0) {
            return curvature;
        }
        double[][] held = Matrices.scaled(1, curvature);
        double stiffness = 100 * Hessians.scale(curvature);
        for (int k : active) {
            double[] normal = linear.normals()[k];
            if (linear.slacks()[k] < 1e-9) {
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
            Iterate beside = search.feasible(Matrices.plus(here.point(), length, direction))
                    .orElse(here);
            if (beside.value() > here.value() + 1e-7 + noise()) {
                here = beside;
                measureCurvature();
                return true;
            }
        }
        return false;
    }

    /** Searches along a step, and then renews the curvature. False if no point on it is higher. */
    private boolean advance(double[] change) {
        // Without a Hessian at each step, long steps are guesses, and leap over the nearest local maximum.
        double reach = objective.hasInformation()
                ? 2 + Math.sqrt(Matrices.dot(here.point(), here.point()))
                : 0.5 + 0.25 * iterations;
        LineSearch.Trial trial = search.armijo(here, change, reach, noise()).orElse(null);
        if (trial == null) {
            return false;
        }
        double[] step = Matrices.plus(trial.iterate().point(), -1, here.point());
        double[] fall = Matrices.plus(here.gradient(), -1, trial.iterate().gradient());
        here = trial.iterate();
        iterations++;
        stumbles += trial.rejections() > 10 ? 1 : 0;
        if (objective.hasInformation()) {
            measureCurvature();
            return true;
        }
        exact = false;
        curvature = Cholesky.of(curvature).isPresent() ? curvature : Hessians.convexified(curvature);
        double[] expected = Matrices.times(curvature, step);
        if (Matrices.dot(step, expected) > 0) {
            BfgsUpdate.damped(step, fall, expected).addTo(curvature);
        }
        return true;
    }

    /** The rounding error of a long sum, which a last small step's gain may not exceed. */
    private double noise() {
        return 1e-13 * (1 + Math.abs(here.value()));
    }

    private OptimizationResult end(Termination termination, double[] direction) {
        List<Constraint> binding =
                Arrays.stream(active).mapToObj(constraints::get).toList();
        return new OptimizationResult(termination, here.point(), here.value(), iterations, binding, direction);
    }
}

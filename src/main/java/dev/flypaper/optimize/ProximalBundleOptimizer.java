package dev.flypaper.optimize;

import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.SymmetricEigen;
import dev.flypaper.optimize.OptimizationResult.Termination;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A proximal bundle method (Kiwiel, 1990), for a maximum on a kink, where smooth pieces meet at an angle and no gradient
 * vanishes. Each trial point adds a cut to the model min_k (gap_k + slope_k·d) − d'Bd/2, with B the negative Hessian
 * beside the kink. It stops when no step promises more than a smooth maximum within the tolerance would.
 */
final class ProximalBundleOptimizer {
    /** Half the square of 0.00003 standard errors. */
    private static final double LEAST_GAIN = 4.5e-10;

    /** A cut made d standard errors away is trusted no nearer than this times d². */
    private static final double DISTRUST = 0.05;

    private static final int MOST_ROUNDS = 12;
    private static final int STEPS_IN_A_ROUND = 40;
    private static final int MOST_HALVINGS = 30;

    /** The smooth piece through an earlier iterate, at the present one: how far above it lies, and its gradient. */
    private record Cut(double gap, double[] slope) {}

    private final Objective objective;
    private final List<Constraint> constraints;
    private final List<Iterate> bundle = new ArrayList<>();
    private Iterate here;
    private double[][] curvature = new double[0][];
    private double[] change = new double[0];
    private List<Constraint> binding = List.of();
    private int iterations;

    private ProximalBundleOptimizer(Objective objective, List<Constraint> constraints, OptimizationResult stalled) {
        this.objective = objective;
        this.constraints = constraints;
        here = Iterate.at(objective, stalled.point());
        iterations = stalled.iterations();
    }

    static OptimizationResult finish(Objective objective, List<Constraint> constraints, OptimizationResult stalled) {
        return new ProximalBundleOptimizer(objective, constraints, stalled).finish();
    }

    private OptimizationResult finish() {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double[] from = here.point();
            double[][] information = objective.information(from);
            if (!Arrays.stream(information).allMatch(Matrices::isFinite)) {
                break;
            }
            curvature = Hessians.convexified(information);
            // The Hessian that vouches for a maximum must have been measured near it.
            if (maximize() && Matrices.quadratic(curvature, Matrices.plus(here.point(), -1, from)) < 0.01) {
                SymmetricEigen spectrum = SymmetricEigen.of(curvature);
                if (spectrum.values()[0] <= Hessians.FLAT * Hessians.scale(curvature)) {
                    return end(Termination.FLAT, spectrum.vectors()[0]);
                }
                return Matrices.dot(change, change) < 1e-6
                        ? end(Termination.MAXIMUM, new double[0])
                        : end(Termination.RUNAWAY, change);
            }
        }
        return end(Termination.STALLED, change);
    }

    /** True if it reached the maximum. */
    private boolean maximize() {
        Cholesky factor = Cholesky.of(curvature).orElseThrow();
        for (int step = 0; step < STEPS_IN_A_ROUND; step++) {
            double gain = plan(factor);
            if (gain < LEAST_GAIN + 2e-15 * Math.abs(here.value())) {
                return true;
            }
            if (!probe(gain)) {
                return false;
            }
        }
        return false;
    }

    /**
     * Sets the step that maximizes the model, and returns its gain. The minimum over cuts becomes a further
     * coordinate, held below each of them and given a slight curvature of its own.
     */
    private double plan(Cholesky factor) {
        int size = here.point().length;
        LinearizedConstraints linear = LinearizedConstraints.at(constraints, here.point());
        List<Iterate> sources = Stream.concat(bundle.stream(), Stream.of(here)).toList();
        int count = constraints.size();
        double[] slacks = Arrays.copyOf(linear.slacks(), count + sources.size());
        double[][] normals = new double[slacks.length][];
        for (int k = 0; k < slacks.length; k++) {
            Cut cut = k < count ? null : cut(sources.get(k - count));
            normals[k] = Arrays.copyOf(cut == null ? linear.normals()[k] : cut.slope, size + 1);
            if (cut != null) {
                slacks[k] = cut.gap;
                normals[k][size] = -1;
            }
        }
        double[] upward = new double[size + 1];
        upward[size] = 1;
        double give = Math.max(1, 10 * Matrices.dot(here.gradient(), factor.solve(here.gradient())));
        ActiveSetQp.Step step =
                ActiveSetQp.solve(new LinearizedConstraints(constraints, slacks, normals), upward, vector -> {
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
        bundle.clear();
        for (int k = 0; k < sources.size() - 1; k++) {
            if (k >= sources.size() - 4 || Arrays.binarySearch(active, count + k) >= 0) {
                bundle.add(sources.get(k));
            }
        }
        // By duality the gain is at least half of d'Bd, which keeps its digits when the other form does not.
        double half = 0.5 * Matrices.quadratic(curvature, change);
        return Math.max(half, step.change()[size] - half);
    }

    /** Shortens the step until it either gains (a serious step) or gives a cut that rules it out (a null step). */
    private boolean probe(double gain) {
        Predicate<LineSearch.Trial> gains =
                trial -> trial.iterate().value() - here.value() > 0.1 * trial.fraction() * gain;
        LineSearch.Trial found = new LineSearch(objective, constraints, MOST_HALVINGS, false)
                .search(here, change, 1, gains.or(trial -> promise(cut(trial.iterate())) < 0.6 * gain))
                .orElse(null);
        if (found != null && gains.test(found)) {
            bundle.add(here);
            here = found.iterate();
            iterations++;
        } else if (found != null) {
            bundle.add(found.iterate());
        }
        return found != null;
    }

    /** The gain that one cut allows the planned step. */
    private double promise(Cut cut) {
        return cut.gap + Matrices.dot(cut.slope, change) - 0.5 * Matrices.quadratic(curvature, change);
    }

    private Cut cut(Iterate source) {
        double[] path = Matrices.plus(here.point(), -1, source.point());
        double[] bend = Matrices.times(curvature, path);
        double square = Matrices.dot(path, bend);
        double gap = source.value() - here.value() + Matrices.dot(source.gradient(), path) - 0.5 * square;
        return new Cut(Math.max(Math.abs(gap), DISTRUST * square), Matrices.plus(source.gradient(), -1, bend));
    }

    private OptimizationResult end(Termination termination, double[] direction) {
        return new OptimizationResult(termination, here.point(), here.value(), iterations, binding, direction);
    }
}

package dev.flypaper.model.likelihood;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.FitStatus;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.LinearizedConstraints;
import dev.flypaper.optimize.Objective;
import dev.flypaper.optimize.OptimizationResult;
import dev.flypaper.optimize.SqpOptimizer;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** A likelihood to maximize over the parameters that are not held. */
public record RestrictedLikelihood<B>(Likelihood<B> likelihood, FreeParameterSpace space) implements Serializable {
    RestrictedLikelihood<B> holding(Map<String, Double> more) {
        return new RestrictedLikelihood<>(likelihood, space.holding(more));
    }

    StartValues<B> startValues() {
        return likelihood.startValues();
    }

    List<Constraint> constraints() {
        return space.restrict(likelihood.constraints());
    }

    /** The weighted log-likelihood of these rows, in free coordinates. It serves one thread. */
    Objective objective(WeightedSample<B> rows) {
        Likelihood<B> model = likelihood;
        WeightedSample<Objective> parts = rows.map((block, weights) -> model.weigh(block, weights.values()));
        Objective objective = new Objective() {
            @Override
            public double evaluate(double[] free, double[] gradient) {
                double[] sums = projected(valueAndGradient(parts, space.point(free)));
                System.arraycopy(sums, 0, gradient, 0, gradient.length);
                return sums[gradient.length];
            }

            @Override
            public boolean hasInformation() {
                return model.hasInformation();
            }

            @Override
            public double[][] information(double[] free) {
                return hasInformation()
                        ? space.project(analyticInformation(parts, space.point(free)))
                        : Objective.super.information(free);
            }
        };
        Function<List<double[]>, double[][]> batch = frees -> Arrays.stream(valuesAndGradients(
                        parts, frees.stream().map(space::point).toList()))
                .map(this::projected)
                .toArray(double[][]::new);
        return rows.blocks().concurrency() > 1 || rows.blocks().isLatencyBound()
                ? new PrefetchingObjective(objective, batch, rows.blocks())
                : objective;
    }

    /** A gradient and then a value, with the gradient in free coordinates. */
    private double[] projected(double[] sums) {
        if (space.size() == sums.length - 1) {
            return sums;
        }
        double[] projected = Arrays.copyOf(space.project(Arrays.copyOf(sums, sums.length - 1)), space.size() + 1);
        projected[space.size()] = sums[sums.length - 1];
        return projected;
    }

    private static double[][] valuesAndGradients(WeightedSample<Objective> parts, List<double[]> points) {
        return parts.reduce(
                (part, weights) -> points.stream()
                        .map(point -> BatchObjective.gradientThenValue(part, point))
                        .toArray(double[][]::new),
                Matrices::plus);
    }

    private static double[] valueAndGradient(WeightedSample<Objective> parts, double[] point) {
        return parts.sum((part, weights) -> BatchObjective.gradientThenValue(part, point));
    }

    private static double[][] analyticInformation(WeightedSample<Objective> parts, double[] point) {
        return parts.reduce((part, weights) -> part.information(point), Matrices::plus);
    }

    /** The nearest feasible point, or the point itself if there is none. */
    double[] feasible(double[] free) {
        return LinearizedConstraints.restore(constraints(), free).orElse(free);
    }

    /** A feasible point in another shape. See {@link StartValues#reshape}. */
    double[] reshape(double[] free, double shape) {
        double[] reshaped = space.nearest(startValues().reshape(space.parameters(free), shape));
        return LinearizedConstraints.restore(constraints(), reshaped).orElse(free);
    }

    /** Maximizes from the feasible point nearest to some parameters. */
    OptimizationResult climbNear(Objective objective, double[] parameters) {
        return SqpOptimizer.climb(objective, constraints(), feasible(space.nearest(parameters)));
    }

    /** The highest maximum from several starts, or the first failure if there is none. */
    OptimizationResult best(Objective objective, List<double[]> starts) {
        return starts.stream()
                .map(start -> climbNear(objective, start))
                .reduce(RestrictedLikelihood::higher)
                .orElseThrow();
    }

    /** The result, unless it got lost on the way and the model's own restart does better. */
    OptimizationResult orRestart(WeightedSample<B> rows, OptimizationResult result) {
        if (result.converged() || result.termination() == OptimizationResult.Termination.INFEASIBLE) {
            return result;
        }
        Optional<double[]> start = startValues().restart(rows);
        OptimizationResult again = start.isEmpty() ? result : higher(result, climbNear(objective(rows), start.get()));
        boolean allFree = space.size() == likelihood.parameters().size();
        return again.converged() || !allFree
                ? again
                : startValues()
                        .climbOtherwise(rows)
                        .map(other -> higher(again, other))
                        .orElse(again);
    }

    static OptimizationResult higher(OptimizationResult first, OptimizationResult second) {
        return second.converged() && (!first.converged() || second.value() > first.value()) ? second : first;
    }

    /** A result in words and parameters. */
    Estimate estimate(WeightedSample<B> rows, OptimizationResult result) {
        String constraints = result.binding().stream()
                .map(Constraint::description)
                .distinct()
                .collect(Collectors.joining("; "));
        if (result.converged()) {
            FitStatus status = constraints.isEmpty() ? FitStatus.OK : FitStatus.BOUNDARY;
            String message = constraints + (result.direction().length > 0 ? ", and points off it fit as well" : "");
            return new Estimate(status, message, result.value(), result.iterations(), space.parameters(result.point()));
        }
        String reason = result.termination() == OptimizationResult.Termination.INFEASIBLE
                ? "infeasible: beyond the point where " + constraints
                : diagnose(rows, result).orElse(result.termination().reason());
        return new Estimate(FitStatus.FAILED, reason, Double.NaN, result.iterations(), new double[0]);
    }

    /** The fault in the data behind a failed search, if the model can name one. */
    Optional<String> diagnose(WeightedSample<B> rows, OptimizationResult result) {
        return result.direction().length == 0
                ? Optional.empty()
                : likelihood
                        .diagnosis()
                        .explain(rows, space.point(result.point()), space.direction(result.direction()));
    }

    /** Extends an estimate from the parameters to all the terms. */
    Estimate withTerms(WeightedSample<B> rows, Estimate estimate) {
        return estimate.usable()
                ? estimate.withValues(Concat.join(estimate.values(), derive(rows, estimate.values())))
                : estimate;
    }

    List<String> derivedTerms() {
        return likelihood.postEstimation().stream()
                .flatMap(part -> part.terms().stream())
                .toList();
    }

    double[] derive(WeightedSample<B> rows, double[] parameters) {
        List<Supplier<double[]>> parts = likelihood.postEstimation().stream()
                .<Supplier<double[]>>map(part -> () -> part.values(rows, parameters))
                .toList();
        return Concat.join(rows.blocks().concurrently(parts).toArray(double[][]::new));
    }
}

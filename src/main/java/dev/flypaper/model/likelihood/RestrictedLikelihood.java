package dev.flypaper.model.likelihood;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.FitStatus;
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
import java.util.stream.Collectors;

/** A likelihood to maximize over the parameters that are not held. */
record RestrictedLikelihood<B>(Likelihood<B> likelihood, FreeParameterSpace space) implements Serializable {
    RestrictedLikelihood<B> holding(Map<String, Double> more) {
        return new RestrictedLikelihood<>(likelihood, space.holding(more));
    }

    List<Constraint> constraints() {
        return space.restrict(likelihood.constraints());
    }

    /** The weighted log-likelihood of these rows, in free coordinates. It serves one thread. */
    Objective objective(WeightedSample<B> rows) {
        Likelihood<B> model = likelihood;
        WeightedSample<Likelihood.Part> parts = rows.map((block, weights) -> model.weigh(block, weights.values()));
        return new Objective() {
            @Override
            public double evaluate(double[] free, double[] gradient) {
                double[] sums = valueAndGradient(parts, space.point(free));
                double[] projected = space.project(Arrays.copyOf(sums, sums.length - 1));
                System.arraycopy(projected, 0, gradient, 0, gradient.length);
                return sums[sums.length - 1];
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
    }

    private static double[] valueAndGradient(WeightedSample<Likelihood.Part> parts, double[] point) {
        return parts.sum((part, weights) -> part.gradientThenValue(point));
    }

    private static double[][] analyticInformation(WeightedSample<Likelihood.Part> parts, double[] point) {
        return parts.reduce((part, weights) -> part.information(point), Matrices::plus);
    }

    /** Climbs from the feasible point nearest to some parameters. */
    OptimizationResult climbNear(Objective objective, double[] parameters) {
        double[] start = space.nearest(parameters);
        List<Constraint> constraints = constraints();
        return SqpOptimizer.climb(
                objective,
                constraints,
                LinearizedConstraints.restore(constraints, start).orElse(start));
    }

    /** The highest maximum from several starts, or the first failure if there is none. */
    OptimizationResult best(Objective objective, List<double[]> starts) {
        return starts.stream()
                .map(start -> climbNear(objective, start))
                .reduce(RestrictedLikelihood::higher)
                .orElseThrow();
    }

    /** The ascent, unless it got lost on the way and the model's own restart does better. */
    OptimizationResult orRestart(WeightedSample<B> rows, OptimizationResult ascent) {
        if (ascent.converged() || ascent.termination() == OptimizationResult.Termination.INFEASIBLE) {
            return ascent;
        }
        return likelihood
                .restart(rows)
                .map(start -> higher(ascent, climbNear(objective(rows), start)))
                .orElse(ascent);
    }

    static OptimizationResult higher(OptimizationResult first, OptimizationResult second) {
        return second.converged() && (!first.converged() || second.value() > first.value()) ? second : first;
    }

    /** An ascent in words and parameters. */
    Estimate estimate(WeightedSample<B> rows, OptimizationResult ascent) {
        String constraints = ascent.binding().stream()
                .map(Constraint::description)
                .distinct()
                .collect(Collectors.joining("; "));
        if (ascent.converged()) {
            FitStatus status = constraints.isEmpty() ? FitStatus.OK : FitStatus.BOUNDARY;
            String message = constraints + (ascent.direction().length > 0 ? ", and points off it fit as well" : "");
            return new Estimate(status, message, ascent.value(), ascent.iterations(), space.parameters(ascent.point()));
        }
        String reason = ascent.termination() == OptimizationResult.Termination.INFEASIBLE
                ? "infeasible: beyond the point where " + constraints
                : diagnose(rows, ascent).orElse(ascent.termination().reason());
        return new Estimate(FitStatus.FAILED, reason, Double.NaN, ascent.iterations(), new double[0]);
    }

    /** The fault in the data behind a failed ascent, if the model can name one. */
    Optional<String> diagnose(WeightedSample<B> rows, OptimizationResult ascent) {
        return ascent.direction().length == 0
                ? Optional.empty()
                : likelihood.diagnose(rows, space.direction(ascent.direction()));
    }

    /** Extends an estimate from the parameters to all the terms. */
    Estimate withTerms(WeightedSample<B> rows, Estimate estimate) {
        if (!estimate.usable() || likelihood.derivedTerms().isEmpty()) {
            return estimate;
        }
        double[] derived = likelihood.derive(rows, estimate.values());
        double[] terms = Arrays.copyOf(estimate.values(), estimate.values().length + derived.length);
        System.arraycopy(derived, 0, terms, estimate.values().length, derived.length);
        return estimate.withValues(terms);
    }
}

package dev.flypaper.model.likelihood;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.Rows;
import dev.flypaper.model.Status;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.optimize.Ascent;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.Fence;
import dev.flypaper.optimize.Maximizer;
import dev.flypaper.optimize.Objective;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A likelihood to maximize over the parameters that are not held. */
record Problem<B>(Likelihood<B> likelihood, Subspace space) implements Serializable {
    Problem<B> holding(Map<String, Double> more) {
        return new Problem<>(likelihood, space.holding(more));
    }

    List<Constraint> constraints() {
        return space.restrict(likelihood.constraints());
    }

    /** The weighted log-likelihood of these rows, in free coordinates. It serves one thread. */
    Objective objective(Rows<B> rows) {
        Likelihood<B> model = likelihood;
        Rows<Likelihood.Part> parts = rows.map((block, weights) -> model.weigh(block, weights.values()));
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

    private static double[] valueAndGradient(Rows<Likelihood.Part> parts, double[] point) {
        return parts.sum((part, weights) -> part.gradientThenValue(point));
    }

    private static double[][] analyticInformation(Rows<Likelihood.Part> parts, double[] point) {
        return parts.reduce((part, weights) -> part.information(point), Matrices::plus);
    }

    /** Climbs from the feasible point nearest to some parameters. */
    Ascent climbNear(Objective objective, double[] parameters) {
        double[] start = space.nearest(parameters);
        List<Constraint> constraints = constraints();
        return Maximizer.climb(
                objective, constraints, Fence.restore(constraints, start).orElse(start));
    }

    /** The highest maximum from several starts, or the first failure if there is none. */
    Ascent best(Objective objective, List<double[]> starts) {
        return starts.stream()
                .map(start -> climbNear(objective, start))
                .reduce(Problem::higher)
                .orElseThrow();
    }

    /** The ascent, unless it got lost on the way and the model's own restart does better. */
    Ascent orRestart(Rows<B> rows, Ascent ascent) {
        if (ascent.converged() || ascent.ending() == Ascent.Ending.INFEASIBLE) {
            return ascent;
        }
        return likelihood
                .restart(rows)
                .map(start -> higher(ascent, climbNear(objective(rows), start)))
                .orElse(ascent);
    }

    static Ascent higher(Ascent first, Ascent second) {
        return second.converged() && (!first.converged() || second.value() > first.value()) ? second : first;
    }

    /** An ascent in words and parameters. */
    Estimate estimate(Rows<B> rows, Ascent ascent) {
        String constraints = ascent.binding().stream()
                .map(Constraint::description)
                .distinct()
                .collect(Collectors.joining("; "));
        if (ascent.converged()) {
            Status status = constraints.isEmpty() ? Status.OK : Status.BOUNDARY;
            String message = constraints + (ascent.direction().length > 0 ? ", and points off it fit as well" : "");
            return new Estimate(status, message, ascent.value(), ascent.iterations(), space.parameters(ascent.point()));
        }
        String reason = ascent.ending() == Ascent.Ending.INFEASIBLE
                ? "infeasible: beyond the point where " + constraints
                : diagnose(rows, ascent).orElse(ascent.ending().reason());
        return new Estimate(Status.FAILED, reason, Double.NaN, ascent.iterations(), new double[0]);
    }

    /** The fault in the data behind a failed ascent, if the model can name one. */
    Optional<String> diagnose(Rows<B> rows, Ascent ascent) {
        return ascent.direction().length == 0
                ? Optional.empty()
                : likelihood.diagnose(rows, space.direction(ascent.direction()));
    }

    /** Extends an estimate from the parameters to all the terms. */
    Estimate withTerms(Rows<B> rows, Estimate estimate) {
        if (!estimate.usable() || likelihood.derivedTerms().isEmpty()) {
            return estimate;
        }
        double[] derived = likelihood.derive(rows, estimate.values());
        double[] terms = Arrays.copyOf(estimate.values(), estimate.values().length + derived.length);
        System.arraycopy(derived, 0, terms, estimate.values().length, derived.length);
        return estimate.withValues(terms);
    }
}

package dev.flypaper.model.likelihood;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.Linearization;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.numeric.SymmetricEigen;
import dev.flypaper.optimize.Hessians;
import dev.flypaper.optimize.Objective;
import dev.flypaper.optimize.OptimizationResult;
import dev.flypaper.optimize.OptimizationResult.Termination;
import dev.flypaper.optimize.PenalizedObjective;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.IEEE754rUtils;

/**
 * The supremum of a resample's likelihood, where it has no single maximum. It may be flat in some directions, as when a
 * dummy is lost, and rise for ever in others, as under separation (Geyer 2009). The terms that neither moves are identified.
 *
 * @param result where the search ended, in free coordinates
 * @param flat orthonormal directions in which it does not change
 * @param saturated those in which it has levelled off
 * @param drift the way in which it rises for ever, or zeros
 */
record ExtendedMaximum<B>(
        RestrictedLikelihood<B> problem,
        WeightedSample<B> rows,
        OptimizationResult result,
        List<double[]> flat,
        List<double[]> saturated,
        double[] drift) {
    /** The share of the greatest curvature that counts as none. */
    private static final double FLAT = 1e-9;

    /** A search that runs off stops with less than this share of it left. */
    private static final double SATURATED = 1e-7;

    /** This share holds flat directions in place, and is too little to move a parameter that a constraint ties to one. */
    private static final double STIFFNESS = 1e-8;

    /** Empty if the search fails for another reason, or nothing is identified. */
    static <B> Optional<ExtendedMaximum<B>> find(
            RestrictedLikelihood<B> problem,
            WeightedSample<B> rows,
            double[] centre,
            Function<Objective, OptimizationResult> search) {
        Objective objective = problem.objective(rows);
        double[][] information = objective.information(centre);
        if (!Arrays.stream(information).allMatch(Matrices::isFinite)) {
            return Optional.empty();
        }
        double scale = Hessians.scale(information);
        List<double[]> flat = directions(information, FLAT * scale);
        if (flat.size() == centre.length) {
            return Optional.empty();
        }
        // A differenced Hessian needs more, to stand clear of its own error.
        Objective held = new PenalizedObjective(
                objective, centre, flat, STIFFNESS * scale * (objective.hasInformation() ? 1 : 100));
        OptimizationResult result = search.apply(held);
        double[] drift = new double[centre.length];
        if (result.converged()) {
            return Optional.of(new ExtendedMaximum<>(problem, rows, result, flat, List.of(), drift));
        }
        boolean levelled = result.termination() == Termination.FLAT || result.termination() == Termination.RUNAWAY;
        List<double[]> saturated = levelled && problem.startValues().isUnimodal()
                ? directions(held.information(result.point()), SATURATED * scale)
                : List.of();
        double[] moved = Matrices.plus(result.point(), -1, centre);
        saturated.forEach(direction -> Matrices.addTo(drift, Matrices.dot(direction, moved), direction));
        double beyond = objective.evaluate(
                problem.feasible(Matrices.plus(result.point(), 1, drift)), new double[centre.length]);
        double before = objective.evaluate(
                problem.feasible(Matrices.plus(result.point(), -1, drift)), new double[centre.length]);
        boolean rises = beyond > result.value() - 1e-6 && !(before > result.value() - 1e-9);
        return rises || (!saturated.isEmpty() && result.termination() == Termination.FLAT)
                ? Optional.of(new ExtendedMaximum<>(
                        problem, rows, result, flat, saturated, rises ? drift : new double[drift.length]))
                : Optional.empty();
    }

    private static List<double[]> directions(double[][] information, double most) {
        SymmetricEigen eigen = SymmetricEigen.of(information);
        return IntStream.range(0, information.length)
                .filter(k -> Math.abs(eigen.values()[k]) < most)
                .mapToObj(k -> eigen.vectors()[k])
                .toList();
    }

    /** Every term: NaN where it is not identified, and otherwise its limit, which may be infinite. */
    Estimate estimate() {
        double[] values = Concat.join(problem.likelihood().diagnosis().settle(rows, parameters()), derived());
        double[] finite = problem.space().parameters(result.point());
        for (int j = 0; j < finite.length; j++) {
            values[j] = problem.space().holds(problem.likelihood().parameters().get(j)) ? finite[j] : values[j];
        }
        if (Arrays.stream(values).allMatch(Double::isNaN)) {
            return Estimate.failed("the resample identifies no term");
        }
        Optional<String> lost = problem.likelihood()
                .diagnosis()
                .screen(rows)
                .filter(fault -> problem.startValues().isUnimodal());
        Estimate plain = problem.estimate(rows, result);
        String message = lost.orElse(result.converged() || Matrices.dot(drift, drift) > 0 ? plain.message() : "");
        return new Estimate(
                message.isEmpty() ? FitStatus.OK : FitStatus.BOUNDARY,
                message,
                result.value(),
                result.iterations(),
                values);
    }

    private double[] parameters() {
        double[] parameters = problem.space().parameters(result.point());
        double[][] basis = problem.likelihood().basis();
        for (int j = 0; j < parameters.length; j++) {
            double[] loading = basis[j];
            double rate = rate(loading, drift);
            if (flat.stream().anyMatch(direction -> rate(loading, direction) != 0)) {
                parameters[j] = Double.NaN;
            } else if (rate != 0) {
                parameters[j] = rate * Double.POSITIVE_INFINITY;
            } else if (saturated.stream().anyMatch(direction -> rate(loading, direction) != 0)) {
                parameters[j] = Double.NaN;
            }
        }
        return parameters;
    }

    /** How fast a parameter changes in a direction, or 0 if that is only the direction's own error. */
    private double rate(double[] loading, double[] free) {
        double rate = Matrices.dot(loading, problem.space().direction(free));
        return rate * rate > 1e-10 * Matrices.dot(loading, loading) * Matrices.dot(free, free) ? rate : 0;
    }

    /** Each is tried along the directions, and judged beside what a small step in any direction does to it. */
    private double[] derived() {
        if (problem.derivedTerms().isEmpty()) {
            return new double[0];
        }
        RandomStream random = new RandomStream(0);
        boolean drifts = Matrices.dot(drift, drift) > 0;
        double[] aside = new double[drift.length];
        Concat.join(flat, drifts ? List.of() : saturated)
                .forEach(direction -> Matrices.addTo(aside, 0.5 + random.uniform(), direction));
        double[] here = derive(0, drift);
        double[] beside = derive(1, aside);
        double[] far = drifts ? derive(100, drift) : here;
        double[] farthest = drifts ? derive(10_000, drift) : here;
        double[] noise =
                Arrays.stream(here).map(value -> 1e-7 * Math.abs(value)).toArray();
        for (int trial = 0; trial < 2; trial++) {
            double[] nudged = derive(
                    1e-3,
                    DoubleStream.generate(random::normal).limit(drift.length).toArray());
            Arrays.setAll(noise, t -> IEEE754rUtils.max(noise[t], 1e-2 * Math.abs(nudged[t] - here[t])));
        }
        return IntStream.range(0, here.length)
                .mapToDouble(t -> Math.abs(beside[t] - here[t]) <= noise[t]
                        ? limit(here[t], far[t], farthest[t], noise[t])
                        : Double.NaN)
                .toArray();
    }

    private static double limit(double here, double far, double farthest, double noise) {
        if (Math.abs(far - here) <= noise) {
            return here;
        }
        if (Math.abs(farthest - far) <= 0.05 * Math.abs(far - here)) {
            return farthest;
        }
        return Math.abs(farthest) > 10 * Math.abs(far) ? farthest * Double.POSITIVE_INFINITY : Double.NaN;
    }

    private double[] derive(double length, double[] direction) {
        return problem.derive(rows, problem.space().parameters(Matrices.plus(result.point(), length, direction)));
    }

    /** Of the terms that are identified and finite. */
    Linearization<B> linearize() {
        return DeltaMethod.linearize(
                problem, rows, problem.space().parameters(result.point()), Concat.join(flat, saturated));
    }
}

package dev.flypaper.model.likelihood;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.Refitter;
import dev.flypaper.model.likelihood.BatchObjective.EvaluationRequest;
import dev.flypaper.model.likelihood.BatchObjective.Need;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.SymmetricEigen;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.LinearizedConstraints;
import dev.flypaper.optimize.WarmStartBfgs;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ClusterScoreSums;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Refits a likelihood with one peak. Resamples start at the sample's estimate, step with the sample's Hessian, and go
 * through the data together. Any whose steps stop shrinking is finished by Newton's method.
 *
 * @param centre the sample's estimate, in free coordinates
 * @param root the symmetric root of its covariance, which turns standard errors into free coordinates
 * @param fragile whether a few units carry some direction, so that a resample can lose it without its gradient showing
 *     that; then Newton's method, which sees the Hessian, confirms every replicate whose Hessian was not predicted
 * @param expansion gives a closer start, to a likelihood that has no analytic Hessian and so no quick passes
 */
record WarmStartRefitter<B>(
        RestrictedLikelihood<B> problem,
        double[] centre,
        double[][] root,
        boolean fragile,
        @Nullable ScoreExpansion<B> expansion)
        implements Refitter<B> {
    /** When no unit has more leverage, a direction rests on 16 units, and a resample loses all once in e¹⁶. */
    private static final double SAFE_LEVERAGE = 1.0 / 16;

    /** A larger group saves little more, and its weights would not stay in the cache from one pass to the next. */
    private static final int GROUP = 32;

    static <B> WarmStartRefitter<B> at(RestrictedLikelihood<B> problem, WeightedSample<B> rows, Estimate best) {
        FreeParameterSpace space = problem.space();
        double[] centre = space.nearest(best.values());
        SymmetricEigen eigen = SymmetricEigen.of(problem.objective(rows).information(centre));
        double[][] root = eigen.map(eigenvalue -> 1 / Math.sqrt(Math.max(1e-12, Math.abs(eigenvalue))));
        double[][] covariance = Matrices.sandwich(Matrices.transpose(space.axes()), Matrices.times(root, root));
        Optional<Scores<B>> leverages = problem.likelihood().leverages(space.point(centre), covariance);
        boolean interior = best.status() == FitStatus.OK && space.size() > 0;
        boolean fragile = !interior || leverages.isEmpty() || countHeavy(rows, leverages.get()) > 0;
        return new WarmStartRefitter<>(
                problem,
                centre,
                root,
                fragile,
                interior && !problem.likelihood().hasInformation()
                        ? ScoreExpansion.at(problem, rows, centre, root).orElse(null)
                        : null);
    }

    private static <B> double countHeavy(WeightedSample<B> rows, Scores<B> leverages) {
        return ClusterScoreSums.tally(
                rows, leverages, 1, (count, leverage, repeats) -> count[0] += leverage[0] <= SAFE_LEVERAGE ? 0 : 1)[0];
    }

    @Override
    public List<Estimate> refit(Resamples<B> resamples) {
        Likelihood<B> likelihood = problem.likelihood();
        int size = resamples.size();

        Blocks<BatchObjective> parts = resamples.blocks().map(batch -> likelihood.weighAll(batch, size));
        List<WarmStartBfgs> climbs = IntStream.range(0, size)
                .mapToObj(k -> Optional.ofNullable(expansion)
                        .flatMap(series -> series.predict(resamples, k))
                        .map(start -> new WarmStartBfgs(start.point(), start.information()))
                        .orElseGet(() -> new WarmStartBfgs(centre.length)))
                .toList();
        for (List<Integer> running = IntStream.range(0, size).boxed().toList(); !running.isEmpty(); ) {
            // Those that are nearly done wait for the others, so that their exact passes go together.
            List<Integer> early =
                    running.stream().filter(k -> !climbs.get(k).needsValue()).toList();
            advance(parts, climbs, early.isEmpty() ? running : early);
            running = running.stream().filter(k -> climbs.get(k).running()).toList();
        }
        List<Constraint> constraints = problem.constraints();
        return IntStream.range(0, size)
                .mapToObj(k -> finish(resamples.get(k), climbs.get(k), constraints))
                .toList();
    }

    /** Resamples gain from going together only in a kernel that is written for it. */
    @Override
    public int batchSize() {
        return problem.likelihood().hasInformation() ? GROUP : 1;
    }

    private void advance(Blocks<BatchObjective> parts, List<WarmStartBfgs> climbs, List<Integer> running) {
        List<EvaluationRequest> requests = new ArrayList<>();
        for (int k : running) {
            WarmStartBfgs climb = climbs.get(k);
            Need need = climb.needsValue() ? Need.GRADIENT_AND_VALUE : Need.ROUGH_GRADIENT;
            requests.add(new EvaluationRequest(k, problem.space().point(free(climb)), need));
        }
        double[][] sums = parts.reduce(batch -> batch.evaluate(requests), Matrices::plus);
        for (int at = 0; at < sums.length; at++) {
            int last = sums[at].length - 1;
            double[] gradient = Matrices.times(problem.space().project(Arrays.copyOf(sums[at], last)), root);
            if (sums[at][last] == Double.NEGATIVE_INFINITY) {
                Arrays.fill(gradient, Double.NaN);
            }
            climbs.get(running.get(at)).advance(sums[at][last], gradient);
        }
    }

    private double[] free(WarmStartBfgs climb) {
        return Matrices.plus(centre, 1, Matrices.times(climb.point(), root));
    }

    private Estimate finish(WeightedSample<B> rows, WarmStartBfgs climb, List<Constraint> constraints) {
        double[] free = free(climb);
        // With no rows at all the gradient is 0 everywhere, and so is the value.
        boolean trusted = climb.converged()
                && climb.value() != 0
                && (!fragile
                        || (climb.hasOwnHessian()
                                && problem.likelihood().diagnosis().screen(rows).isEmpty()));
        if (trusted && LinearizedConstraints.at(constraints, free).broken().isEmpty()) {
            double[] parameters = problem.space().parameters(free);
            return problem.withTerms(
                    rows, new Estimate(FitStatus.OK, "", climb.value(), climb.iterations(), parameters));
        }
        Optional<String> unfit = centre.length == 0
                ? Optional.empty()
                : problem.likelihood().diagnosis().screen(rows);
        if (unfit.isPresent()) {
            return extended(rows, unfit.get());
        }
        double[] start = problem.space().parameters(climb.converged() ? free : centre);
        Estimate found =
                problem.estimate(rows, problem.orRestart(rows, problem.climbNear(problem.objective(rows), start)));
        if (!found.usable() && centre.length > 0) {
            return extended(rows, found.message());
        }
        int iterations = climb.iterations() + found.iterations();
        return problem.withTerms(
                rows, new Estimate(found.status(), found.message(), found.logLikelihood(), iterations, found.values()));
    }

    /** What a resample without a maximum still identifies, or else this failure. */
    private Estimate extended(WeightedSample<B> rows, String failure) {
        return ExtendedMaximum.find(
                        problem,
                        rows,
                        centre,
                        objective ->
                                problem.climbNear(objective, problem.space().parameters(centre)))
                .map(ExtendedMaximum::estimate)
                .orElseGet(() -> Estimate.failed(failure));
    }
}

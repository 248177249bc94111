package dev.flypaper.model.likelihood;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.optimize.CoarseBfgs;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.Iterate;
import dev.flypaper.optimize.Objective;
import dev.flypaper.optimize.OptimizationResult;
import dev.flypaper.optimize.SqpOptimizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * One resample's multi-start search for its highest local maximum. Coarse searches begin at the full sample's maxima,
 * at the best so far in each shape, and across the plausible range. Then come rounds of random starts near the best: at
 * both extreme shapes, where small maxima crowd, and at one between. Only the highest search is finished.
 */
final class MultiStartSearch {
    /** The sizes of random displacements, in standard errors, by round. */
    private static final double[] REACHES = {1.5, 0.8, 2.2};

    /** A value costs a tenth of a climb, so a round draws this many starts in a shape and climbs from the best few. */
    private static final int DRAWN = 6;

    private static final int CLIMBED = 3;

    /** A displacement of r standard errors costs about r²/2 for each parameter. A start much lower is hopeless. */
    private static final double HOPELESS = 6;

    /** A new peak within this of the best suggests that there are more to find. */
    private static final double NEAR_THE_TOP = 1;

    private static final double SAME_HEIGHT = 0.005;
    private static final int MOST_FINISHED = 4;

    private final MultiStartRefitter<?> plan;
    private final Objective objective;
    private final RestrictedLikelihood<?> problem;
    private final List<Constraint> constraints;
    /** The same for every resample, whose result then depends on its weights alone. */
    private final RandomStream random = new RandomStream(0);
    /** Distinct heights, from the highest down. */
    private final List<OptimizationResult> found = new ArrayList<>();

    MultiStartSearch(MultiStartRefitter<?> plan, Objective objective) {
        this.plan = plan;
        this.objective = objective;
        problem = plan.problem();
        constraints = problem.constraints();
    }

    OptimizationResult highest() {
        List<MultiStartRefitter.VarianceSplit> splits = plan.splits();
        plan.peaks().forEach(peak -> searchFrom(peak.point(), peak.covariance()));
        double[] anchor = found.get(0).point();
        for (MultiStartRefitter.VarianceSplit split : splits) {
            searchFrom(problem.reshape(anchor, split.shape()), split.covariance());
        }
        for (double[] start : plan.wider()) {
            searchFrom(start, splits.get(splits.size() / 2).covariance());
        }
        for (int round = 0, fruitless = 0; fruitless < plan.patience() && round < 3 * plan.patience(); round++) {
            double[] centre = round % 2 == 0 ? found.get(0).point() : anchor;
            boolean fresh = false;
            for (int split : new int[] {0, splits.size() - 1, 1 + round % (splits.size() - 2)}) {
                fresh |= scatter(centre, REACHES[round % REACHES.length], splits.get(split));
            }
            fruitless = fresh ? 0 : fruitless + 1;
        }
        return finish();
    }

    /** True if it found a new peak near the top. */
    private boolean scatter(double[] centre, double reach, MultiStartRefitter.VarianceSplit split) {
        List<Iterate> drawn = new ArrayList<>();
        double[] normals = new double[centre.length];
        for (int draw = 0; draw < DRAWN; draw++) {
            Arrays.setAll(normals, j -> random.normal());
            double[] moved = Matrices.plus(centre, reach, Matrices.times(plan.displacement(), normals));
            drawn.add(Iterate.at(objective, problem.reshape(moved, split.shape())));
        }
        drawn.sort(Comparator.comparingDouble(start -> -start.value()));
        boolean fresh = false;
        for (Iterate start : drawn.subList(0, CLIMBED)) {
            if (start.value() > best() - HOPELESS - 0.5 * reach * reach * centre.length) {
                fresh |= searchFrom(start.point(), split.covariance());
            }
        }
        return fresh;
    }

    /** True if it found a new peak near the top. */
    private boolean searchFrom(double[] start, double[][] covariance) {
        OptimizationResult coarse = CoarseBfgs.climb(objective, constraints, start, covariance, best());
        boolean near = coarse.value() > best() - NEAR_THE_TOP;
        boolean known = found.stream().anyMatch(other -> Math.abs(other.value() - coarse.value()) < SAME_HEIGHT);
        if (!known || coarse.value() > best()) {
            found.add(coarse);
            found.sort(Comparator.comparingDouble(each -> -each.value()));
        }
        return near && !known;
    }

    private double best() {
        return found.isEmpty() ? Double.NEGATIVE_INFINITY : found.get(0).value();
    }

    /** A climb that fails above every maximum is the outcome, since a lower peak is not the estimate. */
    private OptimizationResult finish() {
        OptimizationResult first = finish(found.get(0));
        for (int next = 1; !first.converged() && next < Math.min(MOST_FINISHED, found.size()); next++) {
            OptimizationResult other = finish(found.get(next));
            if (other.converged() && !(other.value() < first.value() - SAME_HEIGHT)) {
                return other;
            }
        }
        return first;
    }

    private OptimizationResult finish(OptimizationResult coarse) {
        OptimizationResult top = SqpOptimizer.climb(objective, constraints, coarse.point());
        return top.after(coarse, top.direction());
    }
}

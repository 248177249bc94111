package dev.flypaper.model.likelihood;

import dev.flypaper.numeric.Concat;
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
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One resample's multi-start search for its highest local maximum. Coarse searches begin at the full sample's maxima,
 * at the best so far in each shape, and across the plausible range. Then come rounds of random starts near the best: at
 * both extreme shapes, where small maxima crowd, and at one between. Only the highest search is finished.
 */
final class MultiStartSearch {
    /** The sizes of random displacements, in standard errors, by round. */
    private static final double[] REACHES = {1.5, 0.8, 2.2};

    /** A value costs a tenth of a climb, so a round draws this many starts in a shape and climbs from the best few. */
    private static final int DRAWN = 4;

    private static final int CLIMBED = 3;

    /** Between the extreme shapes there are fewer peaks, with wider basins. */
    private static final int DRAWN_BETWEEN = 2;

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

    private final List<double[]> displacements = new ArrayList<>();

    private int rounds;
    private int fruitlessRounds;

    private record Start(double[] point, double[][] covariance) {}

    private record Candidate(Start start, double value) {}

    MultiStartSearch(MultiStartRefitter<?> plan, Objective objective) {
        this.plan = plan;
        this.objective = objective;
        problem = plan.problem();
        constraints = problem.constraints();
    }

    OptimizationResult highest() {
        List<MultiStartRefitter.VarianceSplit> splits = plan.splits();
        List<Start> peaks = plan.peaks().stream()
                .map(peak -> new Start(peak.point(), peak.covariance()))
                .toList();
        List<Start> wider = plan.wider().stream()
                .map(point -> new Start(point, splits.get(splits.size() / 2).covariance()))
                .toList();
        speculate(() -> peaks.forEach(this::searchFrom), peaks::stream);
        double[] anchor = found.get(0).point();
        List<Start> reshaped = splits.stream()
                .map(split -> new Start(problem.reshape(anchor, split.shape()), split.covariance()))
                .toList();
        List<Start> planned = Concat.join(reshaped, wider);
        speculate(() -> planned.forEach(this::searchFrom), () -> Stream.concat(planned.stream(), likelyStarts(anchor)));
        while (rounds < lastRound()) {
            speculate(() -> searchRounds(anchor), () -> likelyStarts(anchor));
        }
        return finish();
    }

    /** Where the rounds end, unless one of them finds something new. */
    private int lastRound() {
        return Math.min(3 * plan.patience(), rounds + plan.patience() - fruitlessRounds);
    }

    /** Goes on until the starts that were foreseen run out, or a higher maximum has moved the next round's centre. */
    private void searchRounds(double[] anchor) {
        double foreseenBest = best();
        int end = horizon();
        do {
            boolean fresh = false;
            for (List<Start> drawn : scatter(rounds, anchor)) {
                for (Candidate candidate : highestOf(drawn)) {
                    fresh |= isHopeful(candidate, rounds) && searchFrom(candidate.start());
                }
            }
            fruitlessRounds = fresh ? 0 : fruitlessRounds + 1;
            rounds++;
        } while (rounds < Math.min(end, lastRound()) && (rounds % 2 == 1 || best() == foreseenBest));
    }

    /** The end of the rounds to ask for ahead: those that are sure to come, or all that may if they cost little. */
    private int horizon() {
        return objective.isLatencyBound() ? 3 * plan.patience() : lastRound();
    }

    /** A round's random starts, in each of its shapes. */
    private List<List<Start>> scatter(int round, double[] anchor) {
        double[] centre = round % 2 == 0 ? found.get(0).point() : anchor;
        int splits = plan.splits().size();
        int[] shapes = {0, splits - 1, 1 + 2 * round % (splits - 2)};
        List<List<Start>> starts = new ArrayList<>();
        for (int k = 0; k < shapes.length; k++) {
            MultiStartRefitter.VarianceSplit split = plan.splits().get(shapes[k]);
            int first = (round * shapes.length + k) * DRAWN;
            starts.add(IntStream.range(first, first + (k < 2 ? DRAWN : DRAWN_BETWEEN))
                    .mapToObj(draw -> Matrices.plus(centre, reach(round), displacement(draw, centre.length)))
                    .map(moved -> new Start(problem.reshape(moved, split.shape()), split.covariance()))
                    .toList());
        }
        return starts;
    }

    private double[] displacement(int draw, int size) {
        while (displacements.size() <= draw) {
            double[] normals = new double[size];
            Arrays.setAll(normals, j -> random.normal());
            displacements.add(Matrices.times(plan.displacement(), normals));
        }
        return displacements.get(draw);
    }

    private static double reach(int round) {
        return REACHES[round % REACHES.length];
    }

    private List<Candidate> highestOf(List<Start> drawn) {
        return drawn.stream()
                .map(start -> new Candidate(
                        start, Iterate.at(objective, start.point()).value()))
                .sorted(Comparator.comparingDouble(candidate -> -candidate.value()))
                .limit(CLIMBED)
                .toList();
    }

    private boolean isHopeful(Candidate candidate, int round) {
        return candidate.value()
                > best()
                        - HOPELESS
                        - 0.5 * reach(round) * reach(round) * candidate.start().point().length;
    }

    /** The starts from which the coming rounds will climb, unless a higher maximum is found first. */
    private Stream<Start> likelyStarts(double[] anchor) {
        int from = rounds;
        int to = horizon();
        List<List<List<Start>>> scattered = IntStream.range(from, to)
                .mapToObj(round -> scatter(round, anchor))
                .toList();
        objective.prefetch(() ->
                scattered.stream().flatMap(List::stream).flatMap(List::stream).map(Start::point));
        return IntStream.range(from, to)
                .boxed()
                .flatMap(round -> scattered.get(round - from).stream()
                        .flatMap(drawn -> highestOf(drawn).stream())
                        .filter(candidate -> isHopeful(candidate, round))
                        .map(Candidate::start));
    }

    /** Peaks are only ever added, so a climb that is made early goes at least as far as it will in its turn. */
    private void speculate(Runnable search, Supplier<Stream<Start>> starts) {
        List<OptimizationResult> known = List.copyOf(found);
        objective.speculate(search, () -> {
            Stream<Runnable> ending =
                    found.stream().limit(objective.isLatencyBound() ? 1 : 0).map(top -> () -> finish(top));
            return Stream.concat(starts.get().map(start -> () -> climb(start, known)), ending);
        });
    }

    private OptimizationResult climb(Start start, List<OptimizationResult> known) {
        return CoarseBfgs.climb(objective, constraints, start.point(), start.covariance(), known);
    }

    /** True if it found a new peak near the top. */
    private boolean searchFrom(Start start) {
        OptimizationResult coarse = climb(start, found);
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

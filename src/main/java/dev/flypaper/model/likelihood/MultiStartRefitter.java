package dev.flypaper.model.likelihood;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.Refitter;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.SymmetricEigen;
import dev.flypaper.optimize.Hessians;
import dev.flypaper.optimize.Objective;
import dev.flypaper.optimize.OptimizationResult;
import dev.flypaper.sample.ClusterScoreSums;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Refits a likelihood with several peaks. Where the full sample shows one peak standing alone, {@link WarmStartRefitter} serves.
 * Otherwise each replicate makes an {@link MultiStartSearch}, from starts that are planned here once and for all.
 *
 * @param peaks the full sample's peaks that could win, highest first
 * @param splits shapes in which to try a fit, from 0 to 1
 * @param wider starts from across the plausible range, in free coordinates
 * @param displacement turns standard normal numbers into a displacement of a standard error
 * @param patience how many rounds of random starts may find nothing new before the search ends
 * @param revision 1 if it visits a peak that the first release thought too low
 */
record MultiStartRefitter<B>(
        RestrictedLikelihood<B> problem,
        List<Peak> peaks,
        List<VarianceSplit> splits,
        List<double[]> wider,
        double[][] displacement,
        int patience,
        int revision)
        implements Refitter<B> {
    /**
     * A peak that is D lower wins a resample with a probability of about Φ(−√(D/2)), when the sandwich agrees with the
     * Hessian. Here that is 1 in 5,000.
     */
    private static final double PLAUSIBLE = 25;

    /** A smaller sample is always searched widely. A larger one is searched less, and only if it shows a rival. */
    private static final double SMALL = 500;

    private static final double[] SHAPES = {0, 0.15, 0.3, 0.5, 0.7, 0.85, 1};
    private static final int MOST_RIVALS = 8;
    private static final int WIDER_STARTS = 8;
    private static final int PATIENCE = 8;

    /** A peak of the full sample, in free coordinates. */
    record Peak(double[] point, double[][] covariance) implements Serializable {}

    /** A value for {@link StartValues#reshape}, and the full sample's covariance in that shape. */
    record VarianceSplit(double shape, double[][] covariance) implements Serializable {}

    static <B> Refitter<B> of(
            RestrictedLikelihood<B> problem, StartOptions search, WeightedSample<B> rows, Optima optima) {
        Estimate best = optima.peaks().get(0);
        double effort = search.effort();
        if (problem.space().size() == 0 || effort == 0) {
            return WarmStartRefitter.at(problem, rows, best);
        }
        Objective objective = problem.objective(rows);
        double[] top = problem.space().nearest(best.values());
        double inflation = inflation(problem, rows, top, root(objective, top));
        double plausible = best.logLikelihood() - PLAUSIBLE * inflation * Math.max(1, effort);
        List<Estimate> highest = optima.peaks().stream()
                .limit(1 + (long) Math.ceil(MOST_RIVALS * effort))
                .toList();
        List<double[]> near = highest.stream()
                .filter(peak -> peak.logLikelihood() > plausible)
                .map(peak -> problem.space().nearest(peak.values()))
                .toList();
        List<Supplier<Optional<double[]>>> others = highest.stream()
                .skip(near.size())
                .<Supplier<Optional<double[]>>>map(peak -> () -> {
                    double[] point = problem.space().nearest(peak.values());
                    double gap = best.logLikelihood() - peak.logLikelihood();
                    return Optional.of(point)
                            .filter(rival -> gap * gap
                                    < PLAUSIBLE / 2 * Math.max(1, effort) * gapVariance(problem, rows, top, rival));
                })
                .toList();
        List<double[]> peaks = Concat.join(
                near,
                rows.blocks().concurrently(others).stream()
                        .flatMap(Optional::stream)
                        .toList());
        double smallness = SMALL * inflation / rows.totalWeight();
        boolean contested = peaks.size() > 1
                || smallness * effort > 1
                || DoubleStream.of(0, 1)
                        .mapToObj(shape -> problem.reshape(top, shape))
                        .anyMatch(end -> objective.evaluate(end, new double[end.length]) > plausible);
        if (!contested) {
            return WarmStartRefitter.at(problem, rows, best);
        }
        double breadth = effort * Math.sqrt(Math.min(1, smallness));
        Stream<double[]> reshaped = Arrays.stream(SHAPES).mapToObj(shape -> problem.reshape(top, shape));
        objective.prefetch(() -> Stream.concat(peaks.stream(), reshaped).flatMap(Hessians::stencil));
        Stream<Peak> rivals = peaks.stream().map(point -> new Peak(point, covariance(objective, point)));
        Stream<VarianceSplit> splits = Arrays.stream(SHAPES)
                .mapToObj(shape -> new VarianceSplit(shape, covariance(objective, problem.reshape(top, shape))));
        Stream<double[]> wider = IntStream.range(0, (int) (WIDER_STARTS * breadth))
                .mapToObj(index -> problem.space().nearest(StartSequence.sobol(problem.likelihood(), index)));
        double[][] displacement = root(objective, problem.reshape(top, 0.5));
        int patience = (int) Math.ceil(PATIENCE * breadth);
        return new MultiStartRefitter<>(
                problem,
                rivals.toList(),
                splits.toList(),
                wider.toList(),
                displacement,
                patience,
                peaks.size() > near.size() ? 1 : 0);
    }

    /** How much the gap between two peaks varies among resamples. It exceeds 2D where a few units make most of it. */
    private static <B> double gapVariance(
            RestrictedLikelihood<B> problem, WeightedSample<B> rows, double[] top, double[] rival) {
        Likelihood<B> likelihood = problem.likelihood();
        Scores<B> first = likelihood.logDensities(problem.space().point(top)).orElse(null);
        Scores<B> second = likelihood.logDensities(problem.space().point(rival)).orElse(null);
        if (first == null || second == null) {
            return 0;
        }
        Scores<B> gaps = (block, sink) -> {
            DoubleStream.Builder higher = DoubleStream.builder();
            first.visit(block, (row, value) -> higher.add(value[0]));
            PrimitiveIterator.OfDouble each = higher.build().iterator();
            second.visit(block, (row, value) -> sink.accept(row, new double[] {each.nextDouble() - value[0]}));
        };
        double[] sums = ClusterScoreSums.tally(
                rows,
                gaps,
                3,
                (total, gap, repeats) -> Matrices.addTo(total, repeats, new double[] {1, gap[0], gap[0] * gap[0]}));
        return sums[2] - sums[1] * sums[1] / sums[0];
    }

    @Override
    public List<Estimate> refit(Resamples<B> resamples) {
        Diagnosis<B> diagnosis = problem.likelihood().diagnosis();
        return resamples.each(rows ->
                diagnosis.screen(rows).map(fault -> extended(rows, fault)).orElseGet(() -> search(rows)));
    }

    private Estimate extended(WeightedSample<B> rows, String fault) {
        return ExtendedMaximum.find(
                        problem,
                        rows,
                        peaks.get(0).point(),
                        objective -> new MultiStartSearch(this, objective).highest())
                .map(ExtendedMaximum::estimate)
                .orElseGet(() -> Estimate.failed(fault));
    }

    @Override
    public int batchSize() {
        return 1;
    }

    private Estimate search(WeightedSample<B> rows) {
        OptimizationResult highest = new MultiStartSearch(this, problem.objective(rows)).highest();
        return problem.withTerms(rows, problem.estimate(rows, highest));
    }

    /** The symmetric root of the inverse Hessian, made positive, and with no standard error above 1, which is large. */
    private static double[][] root(Objective objective, double[] point) {
        double[][] information = objective.information(point);
        return Arrays.stream(information).allMatch(Matrices::isFinite)
                ? SymmetricEigen.of(information).map(value -> 1 / Math.sqrt(Math.max(1, Math.abs(value))))
                : Matrices.scaled(0.1, Matrices.identity(point.length));
    }

    private static double[][] covariance(Objective objective, double[] point) {
        double[][] root = root(objective, point);
        return Matrices.times(root, root);
    }

    /** How much more resamples vary than the Hessian says, as with clusters, weights or a wrong model. */
    private static <B> double inflation(
            RestrictedLikelihood<B> problem, WeightedSample<B> rows, double[] top, double[][] root) {
        double[] point = problem.space().point(top);
        ClusterScoreSums sums = ClusterScoreSums.of(rows, problem.likelihood().scores(point), point.length);
        double[][] ratio = Matrices.sandwich(root, problem.space().project(sums.squares()));
        double mean = Matrices.sum(Matrices.diagonal(ratio)) / ratio.length;
        return mean > 1 ? mean : 1;
    }
}

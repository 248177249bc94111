package dev.flypaper.model.ordered;

import dev.flypaper.model.likelihood.BatchObjective;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.optimize.Objective;
import dev.flypaper.optimize.OptimizationResult;
import dev.flypaper.optimize.SqpOptimizer;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Maximizes the joint model where the instruments are so weak that c is huge. In the working coordinates the maximum then
 * lies in a narrow, curved valley. Here a point holds the plain probit's slopes η and cuts, the first stage on the
 * constant and x, τ = 1/c, and s. The first stage on the instruments is then −τ·(η_z − η_A·loading_z), which is smooth through τ = 0.
 */
record ReducedFormSearch(ControlLikelihood likelihood, ControlFunctionReduction map) {
    /** In the working coordinates. It starts from the plain probit's own maximum. */
    Optional<OptimizationResult> climb(WeightedSample<OrderedBlock> rows) {
        LatentIndex own = likelihood.control().index();
        LatentIndex index = new LatentIndex(own.link(), own.levels(), likelihood.design(), own.marginalCuts());
        WeightedSample<Objective> parts =
                rows.map((block, weights) -> new OrderedBlockObjective(block, block.sort(weights.values())));
        Objective probit = (point, gradient) -> {
            double[] sums = parts.sum((part, weights) -> BatchObjective.gradientThenValue(part, point));
            System.arraycopy(sums, 0, gradient, 0, point.length);
            return sums[point.length];
        };
        OptimizationResult plain = SqpOptimizer.climb(
                probit, index.constraints(index.size()), index.spread(Matrices.filled(index.size(), 0.5)));
        if (!plain.converged()) {
            return Optional.empty();
        }
        double[][] moments =
                rows.reduce((block, weights) -> block.crossProducts(block.sort(weights.values())), Matrices::plus);
        double[] start = Arrays.copyOf(plain.point(), sigmaAt() + 1);
        System.arraycopy(map.loading(), 0, start, firstAt(), map.slopeCount());
        start[sigmaAt()] = 1;
        OptimizationResult found = SqpOptimizer.climb(
                (point, gradient) -> joint(probit, moments, point, gradient), index.constraints(start.length), start);
        return Optional.of(found)
                .filter(result -> result.converged() && result.point()[tauAt()] != 0)
                .map(result -> new OptimizationResult(
                        result.termination(),
                        working(result.point()),
                        result.value(),
                        plain.iterations() + result.iterations(),
                        result.binding(),
                        new double[0]));
    }

    private int firstAt() {
        return map.columns() + map.cuts();
    }

    private int tauAt() {
        return firstAt() + map.slopeCount();
    }

    private int sigmaAt() {
        return tauAt() + 1;
    }

    /** η_z − η_A·loading_z, for the instrument at this place in (1, q). */
    private double excluded(double[] point, int k) {
        return point[k - 1] - point[map.columns() - 1] * map.loading()[k];
    }

    /** π. */
    private double[] firstStage(double[] point) {
        return IntStream.range(0, map.columns())
                .mapToDouble(k -> k < map.slopeCount() ? point[firstAt() + k] : -point[tauAt()] * excluded(point, k))
                .toArray();
    }

    private double joint(Objective probit, double[][] moments, double[] point, double[] gradient) {
        double[] ofProbit = BatchObjective.gradientThenValue(probit, Arrays.copyOf(point, firstAt()));
        // With c = 0 and no gradient from the probit, the joint sums leave the first stage's own.
        double[] alone = new double[map.sigmaAt() + 1];
        System.arraycopy(firstStage(point), 0, alone, map.firstAt(), map.columns());
        alone[map.sigmaAt()] = point[sigmaAt()];
        double[] ofFirst = map.join(alone, new double[ofProbit.length], moments, likelihood.unit());
        Arrays.setAll(gradient, j -> j < firstAt() ? ofProbit[j] : 0);
        System.arraycopy(ofFirst, map.firstAt(), gradient, firstAt(), map.slopeCount());
        for (int k = map.slopeCount(); k < map.columns(); k++) {
            double pull = ofFirst[map.firstAt() + k];
            gradient[k - 1] -= pull * point[tauAt()];
            gradient[map.columns() - 1] += pull * point[tauAt()] * map.loading()[k];
            gradient[tauAt()] -= pull * excluded(point, k);
        }
        gradient[sigmaAt()] = ofFirst[map.sigmaAt()];
        return ofProbit[firstAt()] + ofFirst[alone.length];
    }

    /** The working point that {@link ControlFunctionReduction#reduce} takes to this one's probit. */
    private double[] working(double[] point) {
        double[] working = new double[map.sigmaAt() + 1];
        working[map.residualAt()] = 1 / point[tauAt()];
        System.arraycopy(firstStage(point), 0, working, map.firstAt(), map.columns());
        working[map.sigmaAt()] = point[sigmaAt()];
        double[] rest = Matrices.plus(Arrays.copyOf(point, firstAt()), -1, map.reduce(working));
        // The columns of the slopes' map are orthonormal.
        System.arraycopy(Matrices.times(rest, map.slopes()), 0, working, 0, map.slopeCount());
        System.arraycopy(rest, map.columns(), working, map.slopeCount(), map.cuts());
        return working;
    }
}

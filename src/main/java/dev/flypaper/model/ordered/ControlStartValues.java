package dev.flypaper.model.ordered;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.StartValues;
import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.optimize.OptimizationResult;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Starts for the joint model, around its least-squares first stage. */
record ControlStartValues(ControlLikelihood likelihood, LatentIndex index, ControlFunctionReduction map)
        implements StartValues<OrderedBlock> {

    @Override
    public boolean isUnimodal() {
        return true;
    }

    @Override
    public List<double[]> defaults() {
        return List.of(spread(Matrices.filled(map.sigmaAt() + 1, 0.5)));
    }

    @Override
    public double[] spread(double[] unit) {
        double[] point = index.spread(unit);
        for (int k = 0; k < map.columns(); k++) {
            point[map.firstAt() + k] += map.loading()[k];
        }
        point[map.sigmaAt()] = Math.exp(point[map.sigmaAt()]);
        return Matrices.times(likelihood.basis(), point);
    }

    /** The two-step estimate. With weak instruments a joint climb can run off where the first stage changes sign. */
    @Override
    public Optional<double[]> restart(WeightedSample<OrderedBlock> rows) {
        double[][] moments =
                rows.reduce((block, weights) -> block.crossProducts(block.sort(weights.values())), Matrices::plus);
        double[][] exogenous = Arrays.stream(moments)
                .limit(map.columns())
                .map(row -> Arrays.copyOf(row, map.columns()))
                .toArray(double[][]::new);
        return Cholesky.of(exogenous)
                .map(factor -> secondStep(
                        rows, factor.solve(Arrays.copyOf(Matrices.times(moments, map.loading()), map.columns()))))
                .filter(Estimate::usable)
                .map(Estimate::values);
    }

    @Override
    public Optional<OptimizationResult> climbOtherwise(WeightedSample<OrderedBlock> rows) {
        return new ReducedFormSearch(likelihood, map).climb(rows);
    }

    private Estimate secondStep(WeightedSample<OrderedBlock> rows, double[] firstStep) {
        double[] point = index.spread(Matrices.filled(map.sigmaAt() + 1, 0.5));
        System.arraycopy(firstStep, 0, point, map.firstAt(), firstStep.length);
        point[map.sigmaAt()] = 1;
        double[] start = Matrices.times(likelihood.basis(), point);
        Map<String, Double> held = new HashMap<>();
        for (int j = map.firstAt(); j < map.sigmaAt(); j++) {
            held.put(likelihood.parameters().get(j), start[j]);
        }

        return MaximumLikelihood.of(likelihood, held).climbOnce(rows, start);
    }
}

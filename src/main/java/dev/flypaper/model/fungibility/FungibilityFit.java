package dev.flypaper.model.fungibility;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.Findings;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.Resamples;
import dev.flypaper.model.Rows;
import dev.flypaper.model.squares.Checks;
import dev.flypaper.model.squares.Whitened;
import dev.flypaper.numeric.Triangle;
import java.util.List;
import java.util.stream.IntStream;

/** The full sample's fit of every sector's equation. */
record FungibilityFit(FungibilityEstimator estimator, Estimate estimate, Findings findings) implements Fit<Whitened> {
    /** The coefficients, and the covariance of the equations' errors. */
    @Override
    public int freeParameters() {
        int sectors = estimator.stages().equations().outcomes();
        return estimator.parameterCount() + sectors * (sectors + 1) / 2;
    }

    @Override
    public Linearization<Whitened> linearize(Rows<Whitened> rows, Estimate around) {
        return estimator.solve(rows).linearize();
    }

    /** One pass fits every resample's matching ratios, and a second its equations. */
    @Override
    public List<Estimate> refit(Resamples<Whitened> resamples) {
        Stages stages = estimator.stages();
        List<Triangle> first = estimator.first().factor(resamples);
        // A resample whose ratios cannot be fitted goes through the second pass with zeros, and fails after it.
        double[][][] ratios = new double[first.size()][stages.inputs().priced().size()][stages.known()];
        for (int index = 0; index < ratios.length; index++) {
            if (first.get(index).firstDependent().orElse(stages.known()) >= stages.known()) {
                ratios[index] = stages.fitRatios(first.get(index));
            }
        }
        List<Triangle> second = stages.inputs().priced().isEmpty()
                ? first
                : estimator
                        .second()
                        .factor(resamples, (block, index) -> stages.secondColumns(block.columns(), ratios[index]));
        return IntStream.range(0, ratios.length)
                .mapToObj(index -> Checks.onResample(() -> new Solution(
                                stages,
                                stages.fitRatios(first.get(index)),
                                stages.equations().solve(second.get(index)))
                        .estimate()))
                .toList();
    }

    @Override
    public int batchSize() {
        return Math.min(estimator.first().batchSize(), estimator.second().batchSize());
    }
}

package dev.flypaper.model.ordered;

import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;

/** The slopes and cuts times √(1 − ρ²), which puts them on the scale of the whole error, as Stata prints them. */
record ScaledTerms(LatentIndex index) implements PostEstimation<OrderedBlock> {
    @Override
    public List<String> terms() {
        return Concat.prefixed("scaled:", index.parameters());
    }

    @Override
    public double[] values(WeightedSample<OrderedBlock> rows, double[] parameters) {
        return Matrices.scaled(
                1 / Math.hypot(1, parameters[index.size()] * parameters[parameters.length - 1]),
                Arrays.copyOf(parameters, index.size()));
    }
}

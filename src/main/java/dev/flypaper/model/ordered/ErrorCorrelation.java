package dev.flypaper.model.ordered;

import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.sample.WeightedSample;
import java.util.List;

/** The correlation of w with the index's whole error, c·w + N(0, 1). */
record ErrorCorrelation(int residualAt) implements PostEstimation<OrderedBlock> {
    @Override
    public List<String> terms() {
        return List.of("error:rho");
    }

    @Override
    public double[] values(WeightedSample<OrderedBlock> rows, double[] parameters) {
        double covariance = parameters[residualAt] * parameters[parameters.length - 1];
        return new double[] {covariance / Math.hypot(1, covariance)};
    }
}

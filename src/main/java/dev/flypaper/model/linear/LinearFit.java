package dev.flypaper.model.linear;

import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.WildResiduals;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.Residuals;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The full sample's least-squares fit. */
record LinearFit(LinearEstimator estimator, Estimate estimate, Diagnostics diagnostics)
        implements Fit<OrthonormalBlock> {
    /** The coefficients and the error variance. */
    @Override
    public int freeParameters() {
        return estimator.parameterCount() + 1;
    }

    @Override
    public Linearization<OrthonormalBlock> linearize(WeightedSample<OrthonormalBlock> rows, Estimate around) {
        Linearization<double[][]> linear = estimator.solve(rows).linearize();
        Scores<double[][]> scores = linear.scores();
        return new Linearization<>(
                linear.jacobian(),
                linear.covariance(),
                linear.influence(),
                (block, sink) -> scores.visit(block.columns(), sink));
    }

    @Override
    public List<Estimate> refit(Resamples<OrthonormalBlock> resamples) {
        return estimator.basis().factor(resamples).stream()
                .map(triangle -> SampleChecks.onResample(
                        () -> LinearEstimator.estimate(estimator.equations().solve(triangle))))
                .toList();
    }

    @Override
    public int batchSize() {
        return estimator.basis().batchSize();
    }

    @Override
    public Optional<WildResiduals> wildResiduals() {
        return estimator.model().redrawScheme().map(wild -> this::flip);
    }

    private ModelFrame flip(ModelFrame frame, double[] signs) {

        String outcome = estimator.model().response().expression();
        double[][] regressors = Arrays.copyOf(estimator.model().columns(frame), estimator.parameterCount());
        return frame.withNumbers(outcome, Residuals.flip(frame.numbers(outcome), regressors, estimate.values(), signs));
    }
}

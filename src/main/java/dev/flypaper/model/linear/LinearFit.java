package dev.flypaper.model.linear;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.Findings;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Frame;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.Resamples;
import dev.flypaper.model.Rows;
import dev.flypaper.model.Scores;
import dev.flypaper.model.Weights;
import dev.flypaper.model.squares.Checks;
import dev.flypaper.model.squares.Residuals;
import dev.flypaper.model.squares.Whitened;
import java.util.Arrays;
import java.util.List;

/** The full sample's least-squares fit. */
record LinearFit(LinearEstimator estimator, Estimate estimate, Findings findings) implements Fit<Whitened> {
    /** The coefficients and the error variance. */
    @Override
    public int freeParameters() {
        return estimator.parameterCount() + 1;
    }

    @Override
    public Linearization<Whitened> linearize(Rows<Whitened> rows, Estimate around) {
        Linearization<double[][]> linear = estimator.solve(rows).linearize();
        Scores<double[][]> scores = linear.scores();
        return new Linearization<>(
                linear.jacobian(),
                linear.covariance(),
                linear.influence(),
                (block, sink) -> scores.visit(block.columns(), sink));
    }

    @Override
    public List<Estimate> refit(Resamples<Whitened> resamples) {
        return estimator.basis().factor(resamples).stream()
                .map(triangle -> Checks.onResample(
                        () -> LinearEstimator.estimate(estimator.equations().solve(triangle))))
                .toList();
    }

    @Override
    public int batchSize() {
        return estimator.basis().batchSize();
    }

    @Override
    public Frame flip(Frame frame, Weights weights, double[] signs) {
        if (estimator.model().redrawScheme().isEmpty()) {
            throw new UnsupportedOperationException("an endogenous regressor would keep its first-stage error");
        }
        String outcome = estimator.model().response().expression();
        double[][] regressors = Arrays.copyOf(estimator.model().columns(frame), estimator.parameterCount());
        return frame.withNumbers(outcome, Residuals.flip(frame.numbers(outcome), regressors, estimate.values(), signs));
    }
}

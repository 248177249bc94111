package dev.flypaper.model;

import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.List;

/** The full sample's estimate, and the means to repeat it on resamples. It travels to executors, so it holds no rows. */
public interface Fit<B> extends Serializable {
    Estimate estimate();

    /** The number of estimated parameters, for AIC and BIC. */
    int freeParameters();

    Diagnostics findings();

    /** Around this fit's estimate on the full sample, or a replicate's on its own rows. */
    Linearization<B> linearize(WeightedSample<B> rows, Estimate estimate);

    /**
     * One estimate for each resample, which depends on that resample alone, to the last bit. One that cannot be fitted
     * is {@link Estimate#failed}, never an exception.
     */
    List<Estimate> refit(Resamples<B> resamples);

    /** How many resamples {@link #refit} likes to get at once. */
    default int batchSize() {
        return 1;
    }

    /** The whole sample with outcomes drawn from the fitted likelihood, row by row in order. */
    default ModelFrame simulate(ModelFrame frame, RandomStream random) {
        throw new UnsupportedOperationException("only a likelihood can be simulated");
    }

    /** The whole sample with each outcome set to its fitted value plus its residual times the row's sign. */
    default ModelFrame flip(ModelFrame frame, Weights weights, double[] signs) {
        throw new UnsupportedOperationException("this model has no residuals to flip");
    }
}

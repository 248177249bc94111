package dev.flypaper.model;

import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** The full sample's estimate, and the means to repeat it on resamples. It travels to executors, so it holds no rows. */
public interface Fit<B> extends Serializable {
    Estimate estimate();

    /** The number of estimated parameters, for AIC and BIC. */
    int freeParameters();

    Diagnostics diagnostics();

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

    default Optional<OutcomeSimulator> simulator() {
        return Optional.empty();
    }

    default Optional<WildResiduals> wildResiduals() {
        return Optional.empty();
    }
}

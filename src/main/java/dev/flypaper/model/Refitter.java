package dev.flypaper.model;

import dev.flypaper.sample.Resamples;
import java.io.Serializable;
import java.util.List;

/** Fits resamples, given what the full sample showed. */
@FunctionalInterface
public interface Refitter<B> extends Serializable {

    /**
     * One estimate for each resample, which depends on that resample alone, to the last bit. One that cannot be fitted
     * is {@link Estimate#failed}.
     */
    List<Estimate> refit(Resamples<B> resamples);

    /** As {@link Estimator#revision}, for a change that touches only the replicates of some samples. */
    default int revision() {
        return 0;
    }

    /** How many resamples it likes to take through the rows together. Their weights are held at once. */
    default int batchSize() {
        return 8;
    }
}

package dev.flypaper.model.likelihood;

import dev.flypaper.model.Estimate;
import dev.flypaper.sample.Resamples;
import java.io.Serializable;
import java.util.List;

/** Finds the highest peak of resamples, given what the full sample showed. See {@link Fit#refit}. */
interface Refitter<B> extends Serializable {
    List<Estimate> refit(Resamples<B> resamples);

    default int batchSize() {
        return 1;
    }
}

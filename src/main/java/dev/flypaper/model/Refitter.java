package dev.flypaper.model;

import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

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

    /** How many resamples it likes to take through the rows together. A large sample gets fewer. */
    default int batchSize() {
        return 8;
    }

    /** With its estimates changed, on blocks from which a function makes its own. */
    default <C> Refitter<C> then(Blocks.Pass<C, B> view, Change<C> change) {
        return new Changed<>(this, view, change);
    }

    /** Changes a resample's usable estimate. */
    @FunctionalInterface
    interface Change<B> extends Serializable {
        Estimate of(WeightedSample<B> rows, Estimate estimate);
    }

    /** See {@link #then}. */
    record Changed<B, C>(Refitter<B> refitter, Blocks.Pass<C, B> view, Change<C> change) implements Refitter<C> {
        @Override
        public List<Estimate> refit(Resamples<C> resamples) {
            List<Estimate> estimates = refitter.refit(resamples.map(view));
            return IntStream.range(0, estimates.size())
                    .mapToObj(k -> estimates.get(k).usable()
                            ? change.of(resamples.get(k), estimates.get(k))
                            : estimates.get(k))
                    .toList();
        }

        @Override
        public int batchSize() {
            return refitter.batchSize();
        }

        @Override
        public int revision() {
            return refitter.revision();
        }
    }
}

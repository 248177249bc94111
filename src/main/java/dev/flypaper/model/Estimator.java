package dev.flypaper.model;

import dev.flypaper.api.InputException;
import dev.flypaper.message.FitException;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * A model bound to a specification's data. It travels to executors, so it holds no rows.
 *
 * @param <B> a block of rows, laid out as the model likes
 */
public interface Estimator<B> extends Serializable {
    /** Every reported number, parameters first. */
    List<String> terms();

    /** How many of the terms are parameters, which the covariance table pairs. */
    int parameterCount();

    /**
     * Raise this when a release changes what a fit or a replicate gives for the same terms, as a new search does. Work
     * that was saved under another revision is then computed again.
     */
    default int revision() {
        return 0;
    }

    /** Lays a block out, once for all the fits that follow. */
    B prepare(ModelFrame frame);

    /**
     * Fits the full sample.
     *
     * @throws InputException when the data is at fault, as with separation
     * @throws FitException when no estimate was found
     */
    Fit<B> fit(WeightedSample<B> rows);

    /** Around the estimate of the full sample, or a replicate's on its own rows. */
    Linearization<B> linearize(WeightedSample<B> rows, Estimate around);

    /** Its starts and profiles, which the engine can spread over executors, if it maximizes a likelihood. */
    default Optional<MaximumLikelihood<B>> maximumLikelihood() {
        return Optional.empty();
    }
}

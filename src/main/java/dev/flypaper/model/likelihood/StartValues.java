package dev.flypaper.model.likelihood;

import dev.flypaper.optimize.OptimizationResult;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** Where the search for a likelihood's maximum begins, as parameters. */
public interface StartValues<B> extends Serializable {

    /** The starts when the job names none. The first is the best guess, and fills a partial start. */
    List<double[]> defaults();

    /** Maps a point of the unit cube, one coordinate for each parameter, to plausible parameters. */
    double[] spread(double[] unit);

    /** Whether any local maximum is the only one, so that a replicate needs just one start. */
    boolean isUnimodal();

    /**
     * Much the same fit in another shape, from 0 to 1, along the line on which rival maxima tend to lie, such as the
     * split of a variance between two errors. The two ends are the extremes that the constraints allow.
     */
    default double[] reshape(double[] parameters, double shape) {
        return parameters;
    }

    /** A start worked out from these rows, to try when a search has failed. */
    default Optional<double[]> restart(WeightedSample<B> rows) {
        return Optional.empty();
    }

    /** A maximum that the working coordinates are too ill-conditioned to reach, if the model has others that can. */
    default Optional<OptimizationResult> climbOtherwise(WeightedSample<B> rows) {
        return Optional.empty();
    }
}

package dev.flypaper.model.likelihood;

import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Optional;

/** Names the fault in a sample that leaves a likelihood with no maximum. */
public interface Diagnosis<B> extends Serializable {

    /** A fault that is cheap to see before any search, such as a lost level. */
    Optional<String> screen(WeightedSample<B> rows);

    /** The fault that leaves the likelihood flat, or rising for ever, from a point in a direction of the working coordinates. */
    default Optional<String> explain(WeightedSample<B> rows, double[] point, double[] direction) {
        return Optional.empty();
    }

    /** Names a row to which the model gives no probability at a point, in a whole sentence. */
    default Optional<String> impossibleRow(WeightedSample<B> rows, double[] point) {
        return Optional.empty();
    }

    /** A resample's parameters, with the values that the model knows for those that a lost level decides. */
    default double[] settle(WeightedSample<B> rows, double[] parameters) {
        return parameters;
    }
}

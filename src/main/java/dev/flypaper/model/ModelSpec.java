package dev.flypaper.model;

import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.util.Map;
import java.util.Optional;

/** A job's {@code model} block, validated, before it has seen data. */
public interface ModelSpec {
    DataRequirements needs();

    /** The scheme that it serves beside the weighted ones: parametric, wild or none. */
    Optional<ResamplingScheme> redrawScheme();

    /** The cluster to resample when the job names none. */
    default Optional<String> defaultCluster() {
        return Optional.empty();
    }

    /** The parameters that the job holds, if this is a likelihood model; empty for any other model. */
    default Optional<Map<String, Double>> fixed() {
        return Optional.empty();
    }

    /** The variable that a likelihood model simulates. */
    default Optional<Variable> outcome() {
        return Optional.empty();
    }

    /**
     * Checks the data and learns its scales, on the driver. It fits nothing.
     *
     * @throws InputException when these rows cannot serve this model
     */
    Estimator<?> bind(Schema schema, WeightedSample<ModelFrame> rows, RegressorDerivatives formulas);
}

package dev.flypaper.model;

import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;

/** Draws outcomes for the wild bootstrap (Liu 1988). */
@FunctionalInterface
public interface WildResiduals extends Serializable {

    /** The rows with each outcome set to its fitted value plus its residual times the row's sign. */
    ModelFrame flip(ModelFrame frame, double[] signs);
}

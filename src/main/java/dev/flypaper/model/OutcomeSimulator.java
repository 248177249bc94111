package dev.flypaper.model;

import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;

/** Draws outcomes from a fitted likelihood, for the parametric bootstrap and for {@code simulate}. */
@FunctionalInterface
public interface OutcomeSimulator {

    /** The rows with new outcomes, drawn in order. That order is part of the output format. */
    ModelFrame simulate(ModelFrame frame, RandomStream random);
}

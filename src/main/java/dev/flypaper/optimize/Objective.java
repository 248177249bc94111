package dev.flypaper.optimize;

import java.util.function.Supplier;
import java.util.stream.Stream;

/** A function to maximize, in coordinates where a step of 1 is large. */
public interface Objective {
    /** Returns the value and overwrites the gradient. Outside the domain it returns −∞. */
    double evaluate(double[] point, double[] gradient);

    /** Whether {@link #information} is analytic, and so worth having at every step. */
    default boolean hasInformation() {
        return false;
    }

    /** The negative Hessian, by default from central differences of the gradient. */
    default double[][] information(double[] point) {
        return Hessians.differenced(this, point);
    }

    /**
     * Runs a search, and is told which computations it is likely to make, each of which only evaluates this function. Where
     * evaluations are cheaper in a batch, those run beside the search until it ends, and their values are remembered for it.
     * That never changes a result.
     */
    default void speculate(Runnable search, Supplier<Stream<Runnable>> likely) {
        search.run();
    }

    /** Announces points at which the function is likely to be evaluated, so that they can share a pass. */
    default void prefetch(Supplier<Stream<double[]>> points) {}

    /** Whether a batch of evaluations costs little more than one, so that even unlikely ones are worth announcing. */
    default boolean isLatencyBound() {
        return false;
    }
}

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
     * Announces computations that are likely to follow, and that only evaluate this function. Where evaluations are
     * cheaper in a batch, it runs them side by side now and remembers the values. That never changes a result.
     */
    default void prefetch(Supplier<Stream<Supplier<?>>> computations) {}
}

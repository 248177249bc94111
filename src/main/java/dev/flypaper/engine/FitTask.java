package dev.flypaper.engine;

import java.io.Serializable;

/** Work on one specification's rows. */
record FitTask<B, R>(BoundSpecification<B> binding, Work<B, R> work) implements Serializable {
    /** What to do there. */
    @FunctionalInterface
    interface Work<B, R> extends Serializable {
        R at(PreparedSample<B> site);
    }
}

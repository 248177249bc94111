package dev.flypaper.engine.backend;

import java.io.Serializable;

/** Work on one specification's rows. */
public record FitTask<B, R>(BoundSpecification<B> bound, Work<B, R> work) implements Serializable {
    /** The work itself. */
    @FunctionalInterface
    public interface Work<B, R> extends Serializable {
        R at(PreparedSample<B> sample);
    }
}

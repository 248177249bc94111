package dev.flypaper.engine;

import java.io.Serializable;

/** Work on one specification's rows. */
record Errand<B, R>(Binding<B> binding, Work<B, R> work) implements Serializable {
    /** What to do there. */
    @FunctionalInterface
    interface Work<B, R> extends Serializable {
        R at(Site<B> site);
    }
}

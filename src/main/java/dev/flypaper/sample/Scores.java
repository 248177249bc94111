package dev.flypaper.sample;

import java.io.Serializable;

/** Each row's contribution to the estimating equations at an estimate, for a weight of 1. */
@FunctionalInterface
public interface Scores<B> extends Serializable {
    /** Receives a row's position in the frame and its scores. It keeps no reference to the array. */
    @FunctionalInterface
    interface Sink {
        void accept(int row, double[] scores);
    }

    /** Visits each row once, in any order. */
    void visit(B block, Sink sink);

    /** The same, on blocks from which a function makes its own. */
    default <C> Scores<C> on(Blocks.Pass<C, B> view) {
        return (block, sink) -> visit(view.over(block), sink);
    }
}

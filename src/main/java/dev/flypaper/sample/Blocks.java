package dev.flypaper.sample;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Data in one or more blocks, held here or spread over a cluster. Functions and their results may be serialized, so
 * they should be small. Blocks are shared among threads: never write to one.
 */
public interface Blocks<B> {
    /** Work on one block. */
    @FunctionalInterface
    interface Pass<B, R> extends Serializable {
        R over(B block);
    }

    /** Joins the results of two runs of blocks. It may write to the first. */
    @FunctionalInterface
    interface Merge<R> extends Serializable {
        R of(R first, R second);
    }

    <R> R reduce(Pass<B, R> pass, Merge<R> merge);

    /** A view of changed blocks: changed once when they are held here, and in every pass when they are not. */
    <C> Blocks<C> map(Pass<B, C> change);

    /** How many computations {@link #concurrently} runs at once. It is 1 where a pass costs nothing but its arithmetic. */
    default int concurrency() {
        return 1;
    }

    /** Runs computations that do not depend on each other, so that their passes can go through the data together. */
    default <R> List<R> concurrently(List<Supplier<R>> computations) {
        return computations.stream().map(Supplier::get).toList();
    }

    /** As {@link #concurrently}, for two computations of different kinds. */
    @SuppressWarnings("unchecked") // Each result came from the computation at its place.
    default <R, S> Map.Entry<R, S> both(Supplier<R> first, Supplier<S> second) {
        List<Object> results = concurrently(List.<Supplier<Object>>of(first::get, second::get));
        return Map.entry((R) results.get(0), (S) results.get(1));
    }

    /** A single block held here. */
    static <B> Blocks<B> of(B block) {
        return new Blocks<>() {
            @Override
            public <R> R reduce(Pass<B, R> pass, Merge<R> merge) {
                return pass.over(block);
            }

            @Override
            public <C> Blocks<C> map(Pass<B, C> change) {
                return Blocks.of(change.over(block));
            }
        };
    }

    /** Whether a pass spends longer being scheduled than visiting rows, even when it carries many requests. */
    default boolean isLatencyBound() {
        return false;
    }
}

package dev.flypaper.sample;

import dev.flypaper.numeric.Matrices;
import java.io.Serializable;

/**
 * A sample under one vector of weights. A model sees its data only through passes over these blocks, so the same code
 * serves a broadcast sample and a partitioned one. No block is empty, but all of its weights may be 0.
 */
public record WeightedSample<B>(Blocks<Weighted<B>> blocks) {
    /** A block and its weights. */
    public record Weighted<B>(B block, Weights weights) {}

    /** Work on one weighted block. */
    @FunctionalInterface
    public interface WeightedPass<B, R> extends Serializable {
        R over(B block, Weights weights);
    }

    public static <B> WeightedSample<B> of(B block, Weights weights) {
        return new WeightedSample<>(Blocks.of(new Weighted<>(block, weights)));
    }

    public <R> R reduce(WeightedPass<B, R> pass, Blocks.Merge<R> merge) {
        return blocks.reduce(weighted -> pass.over(weighted.block(), weighted.weights()), merge);
    }

    /** Adds up the vector that the pass gives for each block. */
    public double[] sum(WeightedPass<B, double[]> pass) {
        return reduce(pass, (first, second) -> Matrices.plus(first, 1, second));
    }

    /** How many rows it has, whatever their weights. */
    public long size() {
        return reduce((block, weights) -> (long) weights.values().length, Long::sum);
    }

    public double totalWeight() {
        return sum((block, weights) -> new double[] {weights.ofRows().total()})[0];
    }

    /** Whether rows are clustered or have sampling weights, so that classical tests do not hold. */
    public boolean isComplex() {
        return reduce((block, weights) -> weights.clusters() != null || weights.sampled(), Boolean::logicalOr);
    }

    public boolean isClustered() {
        return reduce((block, weights) -> weights.clusters() != null, Boolean::logicalOr);
    }

    /** See {@link Blocks#map}. */
    public <C> WeightedSample<C> map(WeightedPass<B, C> change) {
        return new WeightedSample<>(blocks.map(
                weighted -> new Weighted<>(change.over(weighted.block(), weighted.weights()), weighted.weights())));
    }
}

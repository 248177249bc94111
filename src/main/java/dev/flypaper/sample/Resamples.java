package dev.flypaper.sample;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The same rows under several vectors of weights, so that a model can take them through the data together. */
public record Resamples<B>(int size, Blocks<WeightedBlock<B>> blocks) {
    /** A block, and a function that makes its weights in each resample. */
    public record WeightedBlock<B>(B block, IntFunction<Weights> weights) {
        /** The weights of the first resamples, as plain numbers. */
        public List<double[]> values(int count) {
            return IntStream.range(0, count)
                    .mapToObj(weights)
                    .map(Weights::values)
                    .toList();
        }
    }

    public static <B> Resamples<B> of(B block, List<Weights> weights) {
        return new Resamples<>(weights.size(), Blocks.of(new WeightedBlock<>(block, weights::get)));
    }

    /** A sample as its only resample. */
    public static <B> Resamples<B> of(WeightedSample<B> sample) {
        return new Resamples<>(
                1, sample.blocks().map(part -> new WeightedBlock<>(part.block(), index -> part.weights())));
    }

    public WeightedSample<B> get(int index) {
        return new WeightedSample<>(blocks.map(batch ->
                new WeightedSample.Weighted<>(batch.block(), batch.weights().apply(index))));
    }

    /** Fits the resamples one at a time. */
    public <R> List<R> each(Function<WeightedSample<B>, R> fit) {
        return IntStream.range(0, size).mapToObj(index -> fit.apply(get(index))).toList();
    }
}

package dev.flypaper.sample;

import dev.flypaper.numeric.RowWeights;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The same rows under several vectors of weights, so that a model can take them through the data together. */
public record Resamples<B>(int size, Blocks<WeightedBlock<B>> blocks) {
    /**
     * A block, its weights in the sample itself, and a function that makes its weights in each resample.
     *
     * @param memo null unless other resamples will share the block
     * @param grouped whether the resamples are one of a run's groups, which mostly hold several, or the run takes each alone
     */
    public record WeightedBlock<B>(
            B block, Weights base, @Nullable Memo memo, boolean grouped, IntFunction<Weights> weights) {
        /** The weights of the first resamples. */
        public List<RowWeights> first(int count) {
            return IntStream.range(0, count)
                    .mapToObj(weights)
                    .map(Weights::ofRows)
                    .toList();
        }
    }

    public static <B> Resamples<B> of(B block, List<Weights> weights) {
        return new Resamples<>(
                weights.size(), Blocks.of(new WeightedBlock<>(block, weights.get(0), null, false, weights::get)));
    }

    /** A sample as its only resample. */
    public static <B> Resamples<B> of(WeightedSample<B> sample) {
        return new Resamples<>(
                1,
                sample.blocks()
                        .map(part -> new WeightedBlock<>(
                                part.block(), part.weights(), null, false, index -> part.weights())));
    }

    public WeightedSample<B> get(int index) {
        return new WeightedSample<>(blocks.map(batch ->
                new WeightedSample.Weighted<>(batch.block(), batch.weights().apply(index))));
    }

    /** For each resample, the rows to which it gives no weight, under the sample's own weights. */
    public Resamples<B> leftOut() {
        int count = size;
        return new Resamples<>(size, blocks.map(batch -> {
            Weights[] found = new Weights[count];
            return new WeightedBlock<>(batch.block(), batch.base(), null, batch.grouped(), k -> {
                found[k] = found[k] == null
                        ? Weights.counts(batch.weights()
                                .apply(k)
                                .ofRows()
                                .leftOutOf(batch.base().ofRows()))
                        : found[k];
                return found[k];
            });
        }));
    }

    /** The same resamples of a part of each block. */
    public <C> Resamples<C> map(Blocks.Pass<B, C> part) {
        return new Resamples<>(
                size,
                blocks.map(batch -> new WeightedBlock<>(
                        part.over(batch.block()), batch.base(), batch.memo(), batch.grouped(), batch.weights())));
    }

    /** Fits the resamples one at a time. */
    public <R> List<R> each(Function<WeightedSample<B>, R> fit) {
        return IntStream.range(0, size).mapToObj(index -> fit.apply(get(index))).toList();
    }
}

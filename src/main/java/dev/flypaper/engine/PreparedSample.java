package dev.flypaper.engine;

import dev.flypaper.inference.resampling.MultiplierWeights;
import dev.flypaper.inference.resampling.PairsResampler;
import dev.flypaper.inference.resampling.SamplingUnits;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.model.Fit;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A specification's rows, wherever they are, under the sample's weights or a resample's. */
final class PreparedSample<B> {
    private final BoundSpecification<B> binding;
    private final Blocks<BoundSpecification.Laid<B>> blocks;
    /** The whole sample, where it is held here. */
    private final @Nullable ModelFrame frame;

    private @Nullable PairsResampler pairs;

    PreparedSample(
            BoundSpecification<B> binding, Blocks<BoundSpecification.Laid<B>> blocks, @Nullable ModelFrame frame) {
        this.binding = binding;
        this.blocks = blocks;
        this.frame = frame;
    }

    static <B> PreparedSample<B> here(BoundSpecification<B> binding, ModelFrame frame) {
        return new PreparedSample<>(binding, Blocks.of(binding.lay(frame)), frame);
    }

    WeightedSample<B> rows() {
        return new WeightedSample<>(blocks.map(laid -> new WeightedSample.Weighted<>(laid.block(), laid.base())));
    }

    /** The resamples of a weighted scheme for the replicates from + 1 to {@code to}. */
    Resamples<B> resamples(int from, int to) {
        BootstrapOptions bootstrap = binding.bootstrap();
        long[] keys =
                IntStream.rangeClosed(from + 1, to).mapToLong(bootstrap::key).toArray();
        if (bootstrap.scheme() == ResamplingScheme.PAIRS) {
            List<Weights> drawn = Arrays.stream(keys).mapToObj(pairs()::draw).toList();
            return new Resamples<>(keys.length, blocks.map(laid -> new Resamples.Batch<>(laid.block(), drawn::get)));
        }
        Blocks<SamplingUnits> units = blocks.map(BoundSpecification.Laid::units);
        List<MultiplierWeights> multipliers = Arrays.stream(keys)
                .mapToObj(key -> MultiplierWeights.of(bootstrap.scheme(), key, binding.census(), units))
                .toList();
        return new Resamples<>(keys.length, blocks.map(laid -> {
            Weights[] drawn = new Weights[multipliers.size()];
            return new Resamples.Batch<>(laid.block(), k -> {
                drawn[k] = drawn[k] == null ? multipliers.get(k).weights(laid.units()) : drawn[k];
                return drawn[k];
            });
        }));
    }

    /** The sample with the outcomes of one parametric or wild replicate. */
    Resamples<B> redrawn(Fit<B> fit, int replicate) {
        ModelFrame individuals = binding.sampling().individuals(whole());
        SamplingUnits units = binding.sampling().units(individuals);
        long key = binding.bootstrap().key(replicate);
        ModelFrame drawn = binding.bootstrap().scheme() == ResamplingScheme.PARAMETRIC
                ? fit.simulator().orElseThrow().simulate(individuals, new RandomStream(key))
                : fit.wildResiduals().orElseThrow().flip(individuals, MultiplierWeights.signs(key, units));
        return Resamples.of(binding.estimator().prepare(drawn), List.of(units.base()));
    }

    private synchronized PairsResampler pairs() {
        if (pairs == null) {
            pairs = new PairsResampler(binding.sampling().units(whole()));
        }
        return pairs;
    }

    private ModelFrame whole() {
        return Objects.requireNonNull(frame, "this scheme needs broadcast rows");
    }
}

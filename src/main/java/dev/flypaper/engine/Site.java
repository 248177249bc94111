package dev.flypaper.engine;

import dev.flypaper.inference.Multipliers;
import dev.flypaper.inference.Pairs;
import dev.flypaper.inference.Units;
import dev.flypaper.job.Bootstrap;
import dev.flypaper.model.Blocks;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Frame;
import dev.flypaper.model.Resamples;
import dev.flypaper.model.Rows;
import dev.flypaper.model.Scheme;
import dev.flypaper.model.Weights;
import dev.flypaper.numeric.RandomStream;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A specification's rows, wherever they are, under the sample's weights or a resample's. */
final class Site<B> {
    private final Binding<B> binding;
    private final Blocks<Binding.Laid<B>> blocks;
    /** The whole sample, where it is held here. */
    private final @Nullable Frame frame;

    private @Nullable Pairs pairs;

    Site(Binding<B> binding, Blocks<Binding.Laid<B>> blocks, @Nullable Frame frame) {
        this.binding = binding;
        this.blocks = blocks;
        this.frame = frame;
    }

    static <B> Site<B> here(Binding<B> binding, Frame frame) {
        return new Site<>(binding, Blocks.of(binding.lay(frame)), frame);
    }

    Rows<B> rows() {
        return new Rows<>(blocks.map(laid -> new Rows.Weighted<>(laid.block(), laid.base())));
    }

    /** The resamples of a weighted scheme for the replicates from + 1 to {@code to}. */
    Resamples<B> resamples(int from, int to) {
        Bootstrap bootstrap = binding.bootstrap();
        long[] keys =
                IntStream.rangeClosed(from + 1, to).mapToLong(bootstrap::key).toArray();
        if (bootstrap.scheme() == Scheme.PAIRS) {
            List<Weights> drawn = Arrays.stream(keys).mapToObj(pairs()::draw).toList();
            return new Resamples<>(keys.length, blocks.map(laid -> new Resamples.Batch<>(laid.block(), drawn::get)));
        }
        Blocks<Units> units = blocks.map(Binding.Laid::units);
        List<Multipliers> multipliers = Arrays.stream(keys)
                .mapToObj(key -> Multipliers.of(bootstrap.scheme(), key, binding.census(), units))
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
        Frame individuals = binding.sampling().individuals(whole());
        Units units = binding.sampling().units(individuals);
        long key = binding.bootstrap().key(replicate);
        Frame drawn = binding.bootstrap().scheme() == Scheme.PARAMETRIC
                ? fit.simulate(individuals, new RandomStream(key))
                : fit.flip(individuals, units.base(), Multipliers.signs(key, units));
        return Resamples.of(binding.estimator().prepare(drawn), List.of(units.base()));
    }

    private synchronized Pairs pairs() {
        if (pairs == null) {
            pairs = new Pairs(binding.sampling().units(whole()));
        }
        return pairs;
    }

    private Frame whole() {
        return Objects.requireNonNull(frame, "this scheme needs broadcast rows");
    }
}

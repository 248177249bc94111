package dev.flypaper.engine.backend;

import dev.flypaper.engine.backend.BoundSpecification.PreparedBlock;
import dev.flypaper.inference.Averaged;
import dev.flypaper.inference.WildRegression;
import dev.flypaper.inference.resampling.Resampler;
import dev.flypaper.inference.resampling.SamplingUnits;
import dev.flypaper.inference.resampling.WildSigns;
import dev.flypaper.model.Fit;
import dev.flypaper.model.Regression;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A specification's rows, wherever they are, under the sample's weights or a resample's. */
public final class PreparedSample<B> {
    private final BoundSpecification<B> bound;
    private final Blocks<PreparedBlock<B>> blocks;
    /** The whole sample, where it is held here. */
    private final @Nullable ModelFrame frame;

    /** Null unless the rows are held here. */
    private final @Nullable SharedResamples shared;

    private final Map<ResamplingScheme, Resampler> resamplers = new ConcurrentHashMap<>();

    PreparedSample(
            BoundSpecification<B> bound,
            Blocks<PreparedBlock<B>> blocks,
            @Nullable ModelFrame frame,
            @Nullable SharedResamples shared) {
        this.shared = shared;
        this.bound = bound;
        this.blocks = blocks;
        this.frame = frame;
    }

    public WeightedSample<B> rows() {
        return averagedRows().map((part, weights) -> part.block());
    }

    /** The whole sample, if it is held here. */
    public Optional<ModelFrame> frame() {
        return Optional.ofNullable(frame);
    }

    public WeightedSample<Averaged<B>> averagedRows() {
        return new WeightedSample<>(blocks.map(each -> new WeightedSample.Weighted<>(each.block(), each.base())));
    }

    /** The restricted wild bootstrap of a fit that is a regression. The rows must be held here. */
    public WildRegression wild(Regression regression) {
        ModelFrame individuals = bound.sampling().individuals(Objects.requireNonNull(frame, "broadcast rows"));
        SamplingUnits units = bound.sampling().uncounted().units(individuals);
        return new WildRegression(
                regression.on(individuals, units.base()),
                units.base().values(),
                new WildSigns(bound.bootstrap().seed(), units),
                bound.bootstrap().replicates());
    }

    /** The resamples of the replicates from + 1 to {@code to}. A scheme that redraws outcomes gives one at a time. */
    public Resamples<B> resamples(ResamplingScheme scheme, Fit<B> fit, int from, int to) {
        return averagedResamples(scheme, fit, from, to).map(Averaged::block);
    }

    public Resamples<Averaged<B>> averagedResamples(ResamplingScheme scheme, Fit<B> fit, int from, int to) {
        Resampler resampler = resamplers.computeIfAbsent(
                scheme, absent -> Resampler.of(scheme, bound.counts(), blocks.map(PreparedBlock::units)));
        long seed = bound.bootstrap().seed();
        List<Resampler.Draw> draws = IntStream.rangeClosed(from + 1, to)
                .<Resampler.Draw>mapToObj(replicate -> shared == null || scheme.redraws()
                        ? resampler.draw(seed, replicate)
                        : units -> shared.get(
                                scheme,
                                seed,
                                replicate,
                                () -> resampler.draw(seed, replicate).weights(units)))
                .toList();
        if (scheme.redraws()) {
            ModelFrame individuals = bound.sampling().individuals(Objects.requireNonNull(frame, "broadcast rows"));
            SamplingUnits units = bound.sampling().uncounted().units(individuals);
            Averaged<B> block = bound.layOut(draws.get(0).outcomes(fit, individuals, units));
            return Resamples.of(block, List.of(draws.get(0).weights(units)));
        }
        boolean grouped = frame != null;
        return new Resamples<>(draws.size(), blocks.map(each -> {
            Weights[] drawn = new Weights[draws.size()];
            return new Resamples.WeightedBlock<>(each.block(), each.base(), each.memo(), grouped, k -> {
                drawn[k] = drawn[k] == null ? draws.get(k).weights(each.units()) : drawn[k];
                return drawn[k];
            });
        }));
    }
}

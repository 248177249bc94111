package dev.flypaper.inference.resampling;

import dev.flypaper.model.Fit;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Weights;
import java.io.Serializable;

/** Draws one scheme's resamples of one sample. The draws are part of the output format, and must never change. */
@FunctionalInterface
public interface Resampler {
    /** One replicate's resample. It may travel to executors. */
    @FunctionalInterface
    interface Draw extends Serializable {
        Weights weights(SamplingUnits block);

        /** The sample, which has a row for each individual, with this replicate's outcomes. */
        default ModelFrame outcomes(Fit<?> fit, ModelFrame individuals, SamplingUnits units) {
            return individuals;
        }
    }

    /** Replicates are numbered from 1. */
    Draw draw(long seed, long replicate);

    /** Unless the scheme is partitionable, the units must be one block. */
    static Resampler of(ResamplingScheme scheme, SampleCounts counts, Blocks<SamplingUnits> units) {
        return switch (scheme) {
            case PAIRS ->
                units.reduce(PairsResampler::new, (first, second) -> {
                    throw new IllegalStateException("the pairs scheme needs all the rows in one place");
                });
            case POISSON -> MultiplierWeights.resampler((random, size) -> (double) random.poisson(size), counts, units);
            case BAYESIAN -> MultiplierWeights.resampler(RandomStream::gamma, counts, units);
            case PARAMETRIC -> (seed, replicate) -> new OutcomeDraw(RandomStream.key(seed, replicate), false);
            case WILD -> (seed, replicate) -> new OutcomeDraw(RandomStream.key(seed, replicate), true);
            case SURVEY -> (seed, replicate) -> new SurveyDraw(RandomStream.key(seed, replicate), counts.design());
            case JACKKNIFE -> Jackknife.of(counts.design());
            case SUPPLIED -> (seed, replicate) -> block -> block.supplied((int) replicate - 1);
        };
    }
}

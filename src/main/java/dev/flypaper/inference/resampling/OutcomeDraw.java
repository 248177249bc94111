package dev.flypaper.inference.resampling;

import dev.flypaper.model.Fit;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Weights;
import java.util.function.Supplier;

/** A resample that keeps the rows, and simulates their outcomes from the fit or flips their residuals (Liu 1988). */
record OutcomeDraw(long key, boolean wild) implements Resampler.Draw {
    @Override
    public Weights weights(SamplingUnits block) {
        return block.base();
    }

    @Override
    public ModelFrame outcomes(Fit<?> fit, ModelFrame individuals, SamplingUnits units) {
        Supplier<IllegalStateException> unable = () -> new IllegalStateException("the model lacks its redrawScheme");
        return wild
                ? fit.wildResiduals().orElseThrow(unable).flip(individuals, signs(key, units))
                : fit.simulator().orElseThrow(unable).simulate(individuals, new RandomStream(key));
    }

    /** The wild bootstrap's sign for each row: one for a cluster, or else one for each individual in turn. */
    static double[] signs(long key, SamplingUnits individuals) {
        RandomStream random = new RandomStream(key);
        double[] signs = new double[individuals.size()];
        for (int i = 0; i < signs.length; i++) {
            long bits =
                    individuals.clusters() == null ? random.nextLong() : RandomStream.key(key, individuals.identity(i));
            signs[i] = bits < 0 ? -1 : 1;
        }
        return signs;
    }
}

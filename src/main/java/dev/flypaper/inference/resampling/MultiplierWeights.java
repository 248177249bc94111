package dev.flypaper.inference.resampling;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Poisson or Bayesian weights. Each unit's is a function of the replicate's key and that unit alone, so blocks need not
 * meet, except to keep each stratum at its size. Part of the output format: the draws must never change.
 *
 * @param factors for each stratum, what restores its size; empty without strata
 */
record MultiplierWeights(Distribution distribution, long key, double[] factors) implements Resampler.Draw {
    /** Draws the sum of the weights of this many individuals. */
    interface Distribution extends Serializable {
        double draw(RandomStream random, double size);
    }

    static Resampler resampler(Distribution distribution, SampleCounts counts, Blocks<SamplingUnits> units) {
        return (seed, replicate) -> new MultiplierWeights(
                        distribution, RandomStream.key(seed, replicate), new double[0])
                .keepingSizes(counts, units);
    }

    private MultiplierWeights keepingSizes(SampleCounts counts, Blocks<SamplingUnits> units) {
        double[] strata = counts.strata().clone();
        if (strata.length == 1) {
            return this;
        }
        double[] restoring = units.reduce(block -> totals(block, strata.length), (a, b) -> Matrices.plus(a, 1, b));
        for (int stratum = 0; stratum < strata.length; stratum++) {
            // Units that have no row are drawn too, each as large as the mean of the others.
            double emptied = counts.design().emptied()[stratum];
            if (emptied > 0) {
                double size = strata[stratum] / (counts.design().units()[stratum] - emptied);
                restoring[stratum] +=
                        size * distribution.draw(new RandomStream(RandomStream.key(key, -1L - stratum)), emptied);
                strata[stratum] += size * emptied;
            }
        }
        Arrays.setAll(restoring, stratum -> restoring[stratum] > 0 ? strata[stratum] / restoring[stratum] : 0);
        return new MultiplierWeights(distribution, key, restoring);
    }

    @Override
    public Weights weights(SamplingUnits units) {
        return units.weights(repeats(units));
    }

    private double[] repeats(SamplingUnits units) {
        double[] repeats = new double[units.size()];
        for (int i = 0; i < repeats.length; i++) {
            // A row of several individuals gets the sum of their weights.
            double size = units.clusters() == null ? units.count(i) : 1;
            RandomStream random = new RandomStream(RandomStream.key(key, units.identity(i)));
            double drawn = distribution.draw(random, size);
            repeats[i] = factors.length == 0 ? drawn : drawn * factors[units.stratum(i)];
        }
        return repeats;
    }

    private double[] totals(SamplingUnits units, int strata) {
        double[] totals = new double[strata];
        double[] repeats = repeats(units);
        for (int i = 0; i < repeats.length; i++) {
            totals[units.stratum(i)] += repeats[i] * (units.clusters() == null ? 1 : units.count(i));
        }
        return totals;
    }
}

package dev.flypaper.inference.resampling;

import dev.flypaper.model.ResamplingScheme;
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
public record MultiplierWeights(ResamplingScheme scheme, long key, double[] factors) implements Serializable {

    public static MultiplierWeights of(
            ResamplingScheme scheme, long key, SampleCounts census, Blocks<SamplingUnits> units) {
        MultiplierWeights free = new MultiplierWeights(scheme, key, new double[0]);
        int strata = census.strata().length;
        if (strata == 1) {
            return free;
        }
        double[] factors = units.reduce(block -> free.totals(block, strata), (a, b) -> Matrices.plus(a, 1, b));
        Arrays.setAll(factors, stratum -> factors[stratum] > 0 ? census.strata()[stratum] / factors[stratum] : 0);
        return new MultiplierWeights(scheme, key, factors);
    }

    /** The wild bootstrap's sign for each row: one for a cluster, or else one for each individual in turn. */
    public static double[] signs(long key, SamplingUnits individuals) {
        RandomStream random = new RandomStream(key);
        double[] signs = new double[individuals.size()];
        for (int i = 0; i < signs.length; i++) {
            long bits =
                    individuals.clusters() == null ? random.nextLong() : RandomStream.key(key, individuals.identity(i));
            signs[i] = bits < 0 ? -1 : 1;
        }
        return signs;
    }

    public Weights weights(SamplingUnits units) {
        return units.weights(repeats(units));
    }

    private double[] repeats(SamplingUnits units) {
        double[] repeats = new double[units.size()];
        for (int i = 0; i < repeats.length; i++) {
            // A row of several individuals gets the sum of their weights.
            double size = units.clusters() == null ? units.count(i) : 1;
            RandomStream random = new RandomStream(RandomStream.key(key, units.identity(i)));
            double drawn = scheme == ResamplingScheme.POISSON ? (double) random.poisson(size) : random.gamma(size);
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

package dev.flypaper.model.ordered;

import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.IntervalProbability;
import dev.flypaper.numeric.RandomStream;
import java.io.Serializable;

/** The distribution F of an ordered model's latent error, with density f. The defaults serve any link. */
interface Link extends Serializable {

    /** A new instance, for one thread. */
    IntervalProbability interval();

    /** f′(z)/f(z). */
    double logDensitySlope(double z);

    double quantile(double p);

    default double draw(RandomStream random) {
        return quantile(random.uniform());
    }

    /** Writes F(z) − 1/2 and f(z), for arrays of {@link ArrayMath#padded} length. */
    default void evaluate(double[] z, double[] centred, double[] density) {
        IntervalProbability interval = interval();
        for (int i = 0; i < z.length; i++) {
            double probability =
                    Math.exp(interval.set(Double.NEGATIVE_INFINITY, z[i]).logProbability());
            centred[i] = probability - 0.5;
            density[i] = probability * interval.upperRatio();
        }
    }

    default OrderedKernel kernel() {
        return new ScalarOrderedKernel();
    }
}

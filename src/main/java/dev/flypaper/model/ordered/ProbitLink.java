package dev.flypaper.model.ordered;

import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.IntervalProbability;
import dev.flypaper.numeric.KernelSelector;
import dev.flypaper.numeric.Normal;
import dev.flypaper.numeric.NormalInterval;
import dev.flypaper.numeric.RandomStream;

/** The standard normal link, with vector kernels. */
record ProbitLink() implements Link {

    @Override
    public IntervalProbability interval() {
        return new NormalInterval();
    }

    @Override
    public double logDensitySlope(double z) {
        return -z;
    }

    @Override
    public double quantile(double p) {
        return Normal.quantile(p);
    }

    @Override
    public double draw(RandomStream random) {
        return random.normal();
    }

    @Override
    public void evaluate(double[] z, double[] centred, double[] density) {
        ArrayMath.best().tails(z, centred, density, z.length);
        for (int i = 0; i < z.length; i++) {
            centred[i] = Math.copySign(0.5 - centred[i], z[i]);
        }
    }

    @Override
    public OrderedKernel kernel() {
        // A lambda, because a constructor reference would load the vector class at once.
        return KernelSelector.<OrderedKernel>choose(() -> new VectorOrderedKernel(), ScalarOrderedKernel::new);
    }
}

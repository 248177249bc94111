package dev.flypaper.numeric;

/**
 * SplitMix64 (Steele, Lea and Flood, 2014) and the variates built on it.
 *
 * <p>Resamples are part of the output format, so nothing here may change, and it is not left to a library that might.
 * StrictMath gives the same bits on every machine.
 */
public final class RandomStream {
    static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;
    static final long FIRST_MULTIPLIER = 0xBF58476D1CE4E5B9L;
    static final long SECOND_MULTIPLIER = 0x94D049BB133111EBL;

    private static final int DIRECT_LIMIT = 16;

    /** P(X ≤ k) for a mean of 1. */
    private static final double[] POISSON_CDF = {
        0.36787944117144233,
        0.7357588823428847,
        0.9196986029286058,
        0.9810118431238462,
        0.9963401531726563,
        0.9994058151824183
    };

    private long state;

    public RandomStream(long key) {
        state = key;
    }

    /** The key of a parent's numbered child. Neighbouring parents and children give unrelated keys. */
    public static long key(long parent, long child) {
        return mix(mix(parent + GOLDEN_GAMMA) + child * 0xD1B54A32D192ED03L);
    }

    /** A 64-bit identity for a label, such as a cluster's. */
    public static long key(String label) {
        long key = label.length();
        for (int i = 0; i < label.length(); i++) {
            key = mix(key + GOLDEN_GAMMA + label.charAt(i));
        }
        return key;
    }

    private static long mix(long value) {
        long z = (value ^ (value >>> 30)) * FIRST_MULTIPLIER;
        z = (z ^ (z >>> 27)) * SECOND_MULTIPLIER;
        return z ^ (z >>> 31);
    }

    public long nextLong() {
        state += GOLDEN_GAMMA;
        return mix(state);
    }

    /** From 0 to bound − 1, as ⌊bound·u⌋ for a 63-bit u: uniform to one part in 2³². */
    public int nextInt(int bound) {
        return (int) Math.multiplyHigh(nextLong() >>> 1, 2L * bound);
    }

    /** The same as that many calls of {@link #nextInt}. The array must have {@link ArrayMath#padded} length. */
    public void nextInts(int bound, long[] draws, int count) {
        UniformIntegers.BEST.fill(state, bound, draws, count);
        state += count * GOLDEN_GAMMA;
    }

    /** Uniform, strictly between 0 and 1. */
    public double uniform() {
        return ((double) (nextLong() >>> 12) + 0.5) * 0x1p-52;
    }

    /** Standard normal, by Marsaglia's polar method. */
    public double normal() {
        while (true) {
            double x = 2 * uniform() - 1;
            double y = 2 * uniform() - 1;
            double radius = x * x + y * y;
            if (radius < 1) {
                return x * Math.sqrt(-2 * StrictMath.log(radius) / radius);
            }
        }
    }

    /** Gamma with scale 1 and a shape of at least 1, by Marsaglia and Tsang (2000). */
    public double gamma(double shape) {
        if (shape == 1) {
            return -StrictMath.log(uniform());
        }
        double d = shape - 1.0 / 3;
        while (true) {
            double z = normal();
            double root = 1 + z / Math.sqrt(9 * d);
            double v = root * root * root;
            if (v > 0 && StrictMath.log(uniform()) < 0.5 * z * z + d * (1 - v + StrictMath.log(v))) {
                return d * v;
            }
        }
    }

    /** Binomial. A beta variate is the median of the trials' uniforms, which settles half of them at once. */
    public long binomial(long trials, double probability) {
        long successes = 0;
        long left = trials;
        double p = probability;
        while (left > DIRECT_LIMIT) {
            long rank = 1 + left / 2;
            double below = gamma((double) rank);
            double median = below / (below + gamma((double) (left + 1 - rank)));
            if (median < p) {
                successes += rank;
                left -= rank;
                p = (p - median) / (1 - median);
            } else {
                left = rank - 1;
                p /= median;
            }
        }
        for (; left > 0; left--) {
            successes += uniform() < p ? 1 : 0;
        }
        return successes;
    }

    /** Poisson, as the arrivals of a unit process by time {@code mean}. */
    public long poisson(double mean) {
        if (mean > DIRECT_LIMIT) {
            long arrivals = (long) (0.875 * mean);
            double time = gamma((double) arrivals);
            return time < mean ? arrivals + poisson(mean - time) : binomial(arrivals - 1, mean / time);
        }
        double u = uniform();
        if (mean == 1 && u < POISSON_CDF[POISSON_CDF.length - 1]) {
            // The same inversion with no branch to mispredict: a sign bit is set for each step that u exceeds.
            long count = 0;
            for (double step : POISSON_CDF) {
                count += Double.doubleToRawLongBits(step - u) >>> 63;
            }
            return count;
        }
        double mass = StrictMath.exp(-mean);
        int count = 0;
        for (double below = mass; u > below && mass > 0; below += mass) {
            mass *= mean / ++count;
        }
        return count;
    }
}

package dev.flypaper.numeric;

/** The standard normal probability of an interval, with relative accuracy at any distance from zero. */
public final class NormalInterval implements IntervalProbability {
    /** Below this width × (1 + |middle|), subtracting two tails loses more digits than the series does. */
    private static final double NARROW = 0.05;

    private double logProbability;
    private double lowerRatio;
    private double upperRatio;

    @Override
    public NormalInterval set(double lower, double upper) {
        if (!(lower < upper)) {
            logProbability = Double.NEGATIVE_INFINITY;
            lowerRatio = 0;
            upperRatio = 0;
        } else if ((upper - lower) * (1 + 0.5 * Math.abs(lower + upper)) < NARROW) {
            setNarrow(0.5 * (lower + upper), upper - lower);
        } else if (lower >= 0) {
            setInUpperTail(lower, upper);
        } else if (upper <= 0) {
            setInUpperTail(-upper, -lower);
            double mirrored = lowerRatio;
            lowerRatio = upperRatio;
            upperRatio = mirrored;
        } else {
            setAcrossZero(lower, upper);
        }
        return this;
    }

    @Override
    public double logProbability() {
        return logProbability;
    }

    @Override
    public double lowerRatio() {
        return lowerRatio;
    }

    @Override
    public double upperRatio() {
        return upperRatio;
    }

    /** P = φ(m)·w·Σ He_2k(m)·(w/2)^2k/(2k + 1)!, with Hermite polynomials He. */
    private void setNarrow(double middle, double width) {
        double m2 = middle * middle;
        double h2 = 0.25 * width * width;
        double sixth = ((m2 - 15) * m2 + 45) * m2 - 15;
        double series = width * (1 + h2 * ((m2 - 1) / 6 + h2 * (((m2 - 6) * m2 + 3) / 120 + h2 * sixth / 5040)));
        logProbability = Normal.logDensity(middle) + Math.log(series);
        lowerRatio = Math.exp(0.5 * (middle * width - h2)) / series;
        upperRatio = Math.exp(-0.5 * (middle * width + h2)) / series;
    }

    /** Factors exp(−lower²/2) out of both tails. */
    private void setInUpperTail(double lower, double upper) {
        double scaled = Normal.scaledTail(lower);
        double decay = 0;
        if (upper < Double.POSITIVE_INFINITY) {
            decay = Math.exp(-0.5 * (upper - lower) * (upper + lower));
            scaled -= decay * Normal.scaledTail(upper);
        }
        logProbability = Math.log(scaled) - 0.5 * lower * lower;
        lowerRatio = Normal.PEAK / scaled;
        upperRatio = lowerRatio * decay;
    }

    private void setAcrossZero(double lower, double upper) {
        double atLower = lower > Double.NEGATIVE_INFINITY ? Math.exp(-0.5 * lower * lower) : 0;
        double atUpper = upper < Double.POSITIVE_INFINITY ? Math.exp(-0.5 * upper * upper) : 0;
        double outside = (atLower > 0 ? atLower * Normal.scaledTail(-lower) : 0)
                + (atUpper > 0 ? atUpper * Normal.scaledTail(upper) : 0);
        logProbability = outside > 0.01 ? Math.log(1 - outside) : Math.log1p(-outside);
        lowerRatio = Normal.PEAK * atLower / (1 - outside);
        upperRatio = Normal.PEAK * atUpper / (1 - outside);
    }
}

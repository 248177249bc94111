package dev.flypaper.numeric;

/** The logistic probability of an interval, in logs: P = F(upper)·(1 − F(lower))·(1 − exp(lower − upper)). */
public final class LogisticInterval implements IntervalProbability {
    private double logProbability;
    private double lowerRatio;
    private double upperRatio;

    @Override
    public LogisticInterval set(double lower, double upper) {
        boolean empty = !(lower < upper);
        double width = -Math.expm1(lower - upper);
        double belowUpper = logCdf(upper);
        double aboveLower = logCdf(-lower);
        logProbability = empty ? Double.NEGATIVE_INFINITY : belowUpper + aboveLower + Math.log(width);
        lowerRatio = empty ? 0 : Math.exp(logCdf(lower) - belowUpper) / width;
        upperRatio = empty ? 0 : Math.exp(logCdf(-upper) - aboveLower) / width;
        return this;
    }

    private static double logCdf(double z) {
        return Math.min(0, z) - Math.log1p(Math.exp(-Math.abs(z)));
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
}

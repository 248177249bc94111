package dev.flypaper.numeric;

/**
 * The probability of an interval under F(z) = 1 − exp(−e^z), or under its mirror image, in logs. It is
 * exp(−e^lower)·(1 − exp(−d)), where d = e^upper − e^lower.
 */
public final class GumbelInterval implements IntervalProbability {
    private final boolean mirrored;
    private double logProbability;
    private double nearRatio;
    private double farRatio;

    /** @param mirrored whether F(z) = exp(−e^−z) instead */
    public GumbelInterval(boolean mirrored) {
        this.mirrored = mirrored;
    }

    @Override
    public GumbelInterval set(double lower, double upper) {
        double near = mirrored ? -upper : lower;
        double far = mirrored ? -lower : upper;
        boolean empty = !(lower < upper);
        double logHazard = far + Math.log(-Math.expm1(near - far));
        double hazard = Math.exp(logHazard);
        double within = logHazard < -36
                ? logHazard
                : hazard > 1 ? Math.log1p(-Math.exp(-hazard)) : Math.log(-Math.expm1(-hazard));
        logProbability = empty ? Double.NEGATIVE_INFINITY : within - Math.exp(near);
        nearRatio = empty ? 0 : Math.exp(near - within);
        farRatio = empty || hazard == Double.POSITIVE_INFINITY ? 0 : Math.exp(far - hazard - within);
        return this;
    }

    @Override
    public double logProbability() {
        return logProbability;
    }

    @Override
    public double lowerRatio() {
        return mirrored ? farRatio : nearRatio;
    }

    @Override
    public double upperRatio() {
        return mirrored ? nearRatio : farRatio;
    }
}

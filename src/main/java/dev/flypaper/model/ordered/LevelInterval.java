package dev.flypaper.model.ordered;

import dev.flypaper.numeric.IntervalProbability;

/** The probability that a latent error lies between two bounds, with its first and second derivatives. It is rewritten for each row. */
final class LevelInterval {
    private final Link link;
    private final IntervalProbability interval;
    private double lower;
    private double upper;

    LevelInterval(Link link) {
        this.link = link;
        interval = link.interval();
    }

    void set(double newLower, double newUpper) {
        lower = newLower;
        upper = newUpper;
        interval.set(lower, upper);
    }

    double logProbability() {
        return interval.logProbability();
    }

    /** −∂ln P/∂lower. */
    double lowerRatio() {
        return interval.lowerRatio();
    }

    /** ∂ln P/∂upper. */
    double upperRatio() {
        return interval.upperRatio();
    }

    /** −∂²ln P/∂lower². */
    double lowerCurvature() {
        return lowerRatio() == 0 ? 0 : lowerRatio() * (lowerRatio() + link.logDensitySlope(lower));
    }

    /** −∂²ln P/∂upper². */
    double upperCurvature() {
        return upperRatio() == 0 ? 0 : upperRatio() * (upperRatio() - link.logDensitySlope(upper));
    }

    /** −∂²ln P/∂lower∂upper. */
    double crossCurvature() {
        return -lowerRatio() * upperRatio();
    }

    /** Two combinations of the lower and the upper bound, whose outer products add up to the curvatures. They are Cholesky's factor. */
    double[][] roots() {
        double ofLower = Math.sqrt(Math.max(0, lowerCurvature()));
        double shared = ofLower > 0 ? crossCurvature() / ofLower : 0;
        return new double[][] {{ofLower, shared}, {0, Math.sqrt(Math.max(0, upperCurvature() - shared * shared))}};
    }
}

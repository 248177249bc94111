package dev.flypaper.model.ordered;

import dev.flypaper.message.Labelled;
import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.GumbelInterval;
import dev.flypaper.numeric.IntervalProbability;
import dev.flypaper.numeric.LogisticInterval;
import dev.flypaper.numeric.Normal;
import dev.flypaper.numeric.NormalInterval;
import dev.flypaper.numeric.RandomStream;

/** The distribution F of an ordered model's latent error, with density f. */
enum Link implements Labelled {
    PROBIT,
    LOGIT,
    /** F(z) = 1 − exp(−e^z). */
    CLOGLOG,
    /** F(z) = exp(−e^−z). */
    LOGLOG;

    /** A new instance, for one thread. */
    IntervalProbability interval() {
        return switch (this) {
            case PROBIT -> new NormalInterval();
            case LOGIT -> new LogisticInterval();
            case CLOGLOG, LOGLOG -> new GumbelInterval(this == LOGLOG);
        };
    }

    /** Writes f(z), and the tail on z's own side: F(z) for z ≤ 0, and 1 − F(z) above. The count is {@link ArrayMath#padded}. */
    void tails(double[] z, double[] tail, double[] density, int count) {
        switch (this) {
            case PROBIT -> ArrayMath.best().tails(z, tail, density, count);
            case LOGIT -> ArrayMath.best().logisticTails(z, tail, density, count);
            case CLOGLOG, LOGLOG -> ArrayMath.best().gumbelTails(z, this == CLOGLOG ? 1 : -1, tail, density, count);
        }
    }

    /** f′(z)/f(z). */
    double logDensitySlope(double z) {
        return switch (this) {
            case PROBIT -> -z;
            case LOGIT -> -Math.tanh(z / 2);
            case CLOGLOG -> -Math.expm1(z);
            case LOGLOG -> Math.expm1(-z);
        };
    }

    double quantile(double p) {
        return switch (this) {
            case PROBIT -> Normal.quantile(p);
            case LOGIT -> Math.log(p / (1 - p));
            case CLOGLOG -> Math.log(-Math.log1p(-p));
            case LOGLOG -> -Math.log(-Math.log(p));
        };
    }

    double draw(RandomStream random) {
        return this == PROBIT ? random.normal() : quantile(random.uniform());
    }
}

package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Normal;

/** The terms of {@link ErrorConvolution} for one chosen piece and one outcome, all over exp(shift). It is rewritten for each piece. */
final class PieceDensity {
    /** A term whose exponent is this far below the greatest adds nothing to a double. */
    static final double NEGLIGIBLE = 40;

    private final UtilityEnvelope envelope;
    private final ErrorConvolution onSegment;
    private final ErrorConvolution atPoint;

    double u;

    /** The density. */
    double mass;

    /** D·φ(z) at the two bounds. */
    double atLow;

    double atHigh;

    /** D·[z·φ(z)] between the bounds. */
    double moment;

    PieceDensity(UtilityEnvelope envelope, Preferences preferences) {
        this.envelope = envelope;
        onSegment = ErrorConvolution.onSegment(preferences);
        atPoint = ErrorConvolution.atKink(preferences);
    }

    ErrorConvolution errors(int rank) {
        return envelope.isPoint(rank) ? atPoint : onSegment;
    }

    /** The greatest exponent of the two errors' joint density on a piece. */
    double exponent(int rank, double index, double outcome) {
        ErrorConvolution errors = errors(rank);
        double residual = outcome - envelope.desired(rank, index);
        double centre = index + errors.pull() * residual;
        double standardized = residual / errors.total();
        double outside = Math.max(envelope.bound(rank) - centre, centre - envelope.bound(rank + 1));
        double z = outside > 0 ? outside / errors.given() : 0;
        return -0.5 * (standardized * standardized + z * z);
    }

    void set(int rank, double index, double outcome, double shift) {
        ErrorConvolution errors = errors(rank);
        double residual = outcome - envelope.desired(rank, index);
        double centre = index + errors.pull() * residual;
        u = residual / errors.total();
        double low = (envelope.bound(rank) - centre) / errors.given();
        double high = (envelope.bound(rank + 1) - centre) / errors.given();
        double exponent = -0.5 * u * u - shift;
        double scale = Normal.PEAK / errors.total();
        double lowHeight = scale * exp(exponent - 0.5 * low * low);
        double highHeight = scale * exp(exponent - 0.5 * high * high);
        // Φ(z) is a step at 0 less a signed tail, and the steps cancel exactly when both bounds lie on one side.
        int steps = (high > 0 ? 1 : 0) - (low > 0 ? 1 : 0);
        mass = (steps == 0 ? 0 : steps * scale * exp(exponent)) - tail(high, highHeight) + tail(low, lowHeight);
        atLow = Normal.PEAK * lowHeight;
        atHigh = Normal.PEAK * highHeight;
        moment = (atHigh == 0 ? 0 : high * atHigh) - (atLow == 0 ? 0 : low * atLow);
    }

    double flux() {
        return atHigh - atLow;
    }

    private static double tail(double z, double height) {
        return height == 0 ? 0 : (z > 0 ? height : -height) * Normal.scaledTail(Math.abs(z));
    }

    static double exp(double x) {
        return x < -1.5 * NEGLIGIBLE ? 0 : Math.exp(x);
    }
}

package dev.flypaper.model.kinked;

import dev.flypaper.numeric.BivariateNormal;
import dev.flypaper.numeric.Normal;

/**
 * The probability that a row with a corner is observed at 0, with its derivatives. It is the probability of the corner, plus
 * that of being on each other piece with desired + noise ≤ 0 (Hausman 1981).
 */
final class ZeroMass {
    private final Preferences preferences;
    private final UtilityEnvelope envelope;
    private final PieceDensity piece;
    private final RowGradient gradient;
    private final BivariateNormal onSegments = new BivariateNormal();
    private double[] exponents = new double[0];

    ZeroMass(Preferences preferences, UtilityEnvelope envelope, PieceDensity piece, RowGradient gradient) {
        this.preferences = preferences;
        this.envelope = envelope;
        this.piece = piece;
        this.gradient = gradient;
    }

    /** For the row that the envelope has solved. It leaves the derivatives of the logarithm in the gradient. */
    double logProbability(double index) {
        if (preferences.taste() == 0) {
            return withoutTastes(index);
        }
        exponents = exponents.length < envelope.size() ? new double[envelope.size()] : exponents;
        double shift = Double.NEGATIVE_INFINITY;
        for (int rank = 0; rank < envelope.size(); rank++) {
            exponents[rank] = exponent(rank, index);
            shift = Math.max(shift, exponents[rank]);
        }
        double probability = 0;
        for (int rank = 0; rank < envelope.size(); rank++) {
            if (exponents[rank] > shift - PieceDensity.NEGLIGIBLE) {
                probability += addPiece(rank, index, shift);
            }
            if (envelope.isBreak(rank)) {
                double z = standardized(rank, index);
                double derivative =
                        (atBound(rank - 1, rank, z, shift) - atBound(rank, rank, z, shift)) / preferences.taste();
                gradient.shiftBound(rank, derivative);
                gradient.byTaste -= z * derivative;
            }
        }
        probability += onSegments.take();
        gradient.divide(probability);
        return shift + Math.log(probability);
    }

    private double exponent(int rank, double index) {
        if (envelope.isCorner(rank)) {
            double z = Math.min(0, standardized(rank + 1, index));
            return -0.5 * z * z;
        }
        return preferences.noise() == 0 ? Double.NEGATIVE_INFINITY : piece.exponent(rank, index, 0);
    }

    /**
     * Returns a point's probability or adds a segment's to their sum, and adds its derivatives with the bounds held. With f the density at 0 and d the desired
     * quantity, those are −f by demand and f·E[d | q = 0]/σ_r by σ_r. That by σ_h follows, as scaling everything changes nothing.
     */
    private double addPiece(int rank, double index, double shift) {
        if (envelope.isCorner(rank)) {
            return Math.exp(Normal.logCdf(standardized(rank + 1, index)) - shift);
        }
        double noise = preferences.noise();
        double desired = envelope.desired(rank, index);
        piece.set(rank, index, 0, shift);
        if (envelope.isPoint(rank)) {
            gradient.byNoise += piece.mass * desired / noise;
            return piece.mass * noise * Normal.scaledTail(desired / noise) / Normal.PEAK;
        }
        ErrorConvolution errors = piece.errors(rank);
        double moment = piece.mass * desired * (1 - errors.pull()) - errors.given() * piece.flux();
        gradient.shiftDemand(rank, -piece.mass);
        gradient.byNoise += moment / noise;
        gradient.byTaste += (piece.mass * desired - moment) / preferences.taste();
        onSegments.add(
                standardized(rank, index),
                standardized(rank + 1, index),
                desired / noise,
                preferences.taste() / noise,
                shift);
        return 0;
    }

    /** φ(z) at a bound, times the probability that a row which chooses a piece there is observed at 0. */
    private double atBound(int rank, int bound, double z, double shift) {
        if (envelope.isCorner(rank)) {
            return Normal.PEAK * PieceDensity.exp(-0.5 * z * z - shift);
        }
        if (preferences.noise() == 0) {
            return 0;
        }
        double x = Math.max(0, envelope.desired(rank, envelope.bound(bound))) / preferences.noise();
        return Normal.PEAK * PieceDensity.exp(-0.5 * (z * z + x * x) - shift) * Normal.scaledTail(x);
    }

    private double standardized(int rank, double index) {
        return (envelope.bound(rank) - index) / preferences.taste();
    }

    /** With σ_h = 0 the row makes one choice. */
    private double withoutTastes(double index) {
        int rank = envelope.rankAt(index);
        if (envelope.isCorner(rank)) {
            return 0;
        }
        double x = envelope.desired(rank, index) / preferences.noise();
        double hazard = Normal.PEAK / Normal.scaledTail(Math.max(0, x)) / preferences.noise();
        if (!envelope.isPoint(rank)) {
            gradient.shiftDemand(rank, -hazard);
        }
        gradient.byNoise = hazard * x;
        return Normal.logCdf(-x);
    }
}

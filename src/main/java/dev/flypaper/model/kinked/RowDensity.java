package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Normal;
import dev.flypaper.numeric.NormalInterval;

/**
 * One row's log density of q, with its derivatives, at any distance into the tails. This is the plain reference for
 * {@link VectorKernel}, and does the work wherever that cannot. One instance serves one thread.
 */
final class RowDensity {
    /** A piece whose exponent is this far below the greatest adds nothing to a double. */
    private static final double NEGLIGIBLE = 60;

    private final DemandForm form;
    private final Preferences preferences;
    private final UtilityEnvelope envelope;
    private final ErrorConvolution onSegment;
    private final ErrorConvolution atKink;

    private double byIndex;
    private double byPrice;
    private double byIncome;
    private double byFlypaper;
    private double byTaste;
    private double byNoise;

    RowDensity(Budgets budgets, Preferences preferences) {
        this.form = budgets.form();
        this.preferences = preferences;
        this.envelope = new UtilityEnvelope(budgets, preferences);
        this.onSegment = ErrorConvolution.onSegment(preferences);
        this.atKink = ErrorConvolution.atKink(preferences);
    }

    /** The log density at an outcome t, given the row's taste at ε = 0. It is −∞ where the model gives none. */
    double logDensity(int row, double index, double outcome) {
        byIndex = 0;
        byPrice = 0;
        byIncome = 0;
        byFlypaper = 0;
        byTaste = 0;
        byNoise = 0;
        if (!envelope.solve(row)) {
            return Double.NEGATIVE_INFINITY;
        }
        double value;
        if (preferences.taste() == 0) {
            value = withoutTastes(index, outcome);
        } else {
            value = preferences.noise() == 0 ? withoutNoise(index, outcome) : withBothErrors(index, outcome);
        }
        return Double.isFinite(value) ? value - (form.inLogs() ? outcome : 0) : Double.NEGATIVE_INFINITY;
    }

    /** Adds the derivatives of the last log density, by the parameters. */
    void addGradient(ParameterIndex layout, double[][] design, int row, double weight, double[] gradient) {
        gradient[0] += weight * byIndex;
        for (int j = 0; j < design.length; j++) {
            gradient[j + 1] += weight * byIndex * design[j][row];
        }
        gradient[layout.price()] += weight * byPrice;
        gradient[layout.income()] += weight * byIncome;
        if (layout.hasFlypaper()) {
            gradient[layout.flypaper()] += weight * byFlypaper;
        }
        gradient[layout.taste()] += weight * byTaste;
        gradient[layout.noise()] += weight * byNoise;
    }

    /** Sums the pieces with the greatest exponent factored out, so that nothing underflows. */
    private double withBothErrors(double index, double outcome) {
        double shift = Double.NEGATIVE_INFINITY;
        for (int rank = 0; rank < envelope.size(); rank++) {
            shift = Math.max(shift, exponent(rank, index, outcome));
        }
        double density = 0;
        for (int rank = 0; rank < envelope.size(); rank++) {
            if (exponent(rank, index, outcome) > shift - NEGLIGIBLE) {
                density += addPiece(rank, index, outcome, shift);
            }
        }
        byIndex /= density;
        byPrice /= density;
        byIncome /= density;
        byFlypaper /= density;
        byTaste /= density;
        byNoise /= density;
        return shift + Math.log(density);
    }

    /** The greatest exponent of the two errors' joint density on a piece. */
    private double exponent(int rank, double index, double outcome) {
        ErrorConvolution errors = envelope.isKink(rank) ? atKink : onSegment;
        double residual = outcome - envelope.desired(rank, index);
        double centre = index + errors.pull() * residual;
        double u = residual / errors.total();
        double outside = Math.max(envelope.bound(rank) - centre, centre - envelope.bound(rank + 1));
        double z = outside > 0 ? outside / errors.given() : 0;
        return -0.5 * (u * u + z * z);
    }

    /** Returns a piece's density and adds its derivatives, all over exp(shift). */
    private double addPiece(int rank, double index, double outcome, double shift) {
        ErrorConvolution errors = envelope.isKink(rank) ? atKink : onSegment;
        double residual = outcome - envelope.desired(rank, index);
        double centre = index + errors.pull() * residual;
        double u = residual / errors.total();
        double low = (envelope.bound(rank) - centre) / errors.given();
        double high = (envelope.bound(rank + 1) - centre) / errors.given();
        double exponent = -0.5 * u * u - shift;
        double scale = Normal.PEAK / errors.total();
        double atLow = scale * exp(exponent - 0.5 * low * low);
        double atHigh = scale * exp(exponent - 0.5 * high * high);

        // Φ(z) is a step at 0 less a signed tail, and the steps cancel exactly when both bounds lie on one side.
        int steps = (high > 0 ? 1 : 0) - (low > 0 ? 1 : 0);
        double mass = (steps == 0 ? 0 : steps * scale * exp(exponent)) - tail(high, atHigh) + tail(low, atLow);
        double flux = Normal.PEAK * (atHigh - atLow);
        double moment = Normal.PEAK * ((atHigh == 0 ? 0 : high * atHigh) - (atLow == 0 ? 0 : low * atLow));
        byTaste += errors.byTaste().of(mass * (u * u - 1), flux * u, moment);
        byNoise += errors.byNoise().of(mass * (u * u - 1), flux * u, moment);
        if (!envelope.isKink(rank)) {
            shiftDemand(rank, mass * u / errors.total() + flux * errors.pull() / errors.given());
        }
        shiftBound(rank, -Normal.PEAK * atLow / errors.given());
        shiftBound(rank + 1, Normal.PEAK * atHigh / errors.given());
        return mass;
    }

    /** With σ_h = 0 the row makes one choice, and only noise is left. */
    private double withoutTastes(double index, double outcome) {
        int rank = envelope.rankAt(index);
        double u = (outcome - envelope.desired(rank, index)) / preferences.noise();
        if (!envelope.isKink(rank)) {
            shiftDemand(rank, u / preferences.noise());
        }
        byNoise = (u * u - 1) / preferences.noise();
        return Normal.logDensity(u) - Math.log(preferences.noise());
    }

    /** With σ_r = 0 the outcome reveals the piece. A row exactly on a convex kink has a probability, not a density. */
    private double withoutNoise(double index, double outcome) {
        double sigma = preferences.taste();
        for (int rank = 1; rank < envelope.size(); rank++) {
            if (envelope.isKink(rank) && Math.abs(outcome - envelope.desired(rank, index)) <= 8 * Math.ulp(outcome)) {
                double low = (envelope.bound(rank) - index) / sigma;
                double high = (envelope.bound(rank + 1) - index) / sigma;
                NormalInterval interval = new NormalInterval().set(low, high);
                shiftBound(rank, -interval.lowerRatio() / sigma);
                shiftBound(rank + 1, interval.upperRatio() / sigma);
                byTaste = (low * interval.lowerRatio() - high * interval.upperRatio()) / sigma;
                // A probability is the same for q and ln q, so this offsets the caller's Jacobian.
                return interval.logProbability() + (form.inLogs() ? outcome : 0);
            }
        }
        for (int rank = 0; rank < envelope.size(); rank++) {
            double residual = outcome - envelope.desired(rank, index);
            if (!envelope.isKink(rank) && rank == envelope.rankAt(index + residual)) {
                double u = residual / sigma;
                shiftDemand(rank, u / sigma);
                byTaste = (u * u - 1) / sigma;
                return Normal.logDensity(u) - Math.log(sigma);
            }
        }
        return Double.NEGATIVE_INFINITY;
    }

    /** The chain rule, from the derivative by a segment's demand. */
    private void shiftDemand(int rank, double derivative) {
        BudgetLine line = envelope.segment(envelope.piece(rank) / 2);
        byIndex += derivative;
        byPrice += derivative * line.priceTerm;
        byIncome += derivative * line.incomeTerm;
        byFlypaper += derivative * line.demandByFlypaper(form, preferences);
    }

    /** The chain rule, from the derivative by a bound on ε. */
    private void shiftBound(int rank, double derivative) {
        if (derivative != 0) {
            byIndex -= derivative;
            byPrice += derivative * envelope.boundByPrice(rank);
            byIncome += derivative * envelope.boundByIncome(rank);
            byFlypaper += derivative * envelope.boundByFlypaper(rank);
        }
    }

    private static double tail(double z, double height) {
        return height == 0 ? 0 : (z > 0 ? height : -height) * Normal.scaledTail(Math.abs(z));
    }

    private static double exp(double x) {
        return x < -NEGLIGIBLE ? 0 : Math.exp(x);
    }
}

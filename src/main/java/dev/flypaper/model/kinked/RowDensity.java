package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Normal;
import dev.flypaper.numeric.NormalInterval;

/**
 * One row's log density of q, with its derivatives, at any distance into the tails. This is the plain reference for
 * {@link VectorKernel}, and does the work wherever that cannot. One instance serves one thread.
 */
final class RowDensity {
    private final Demand form;
    private final boolean corner;
    private final Preferences preferences;
    private final UtilityEnvelope envelope;
    private final PieceDensity piece;
    private final RowGradient gradient;
    private final ZeroMass zeroMass;

    RowDensity(Budgets budgets, Preferences preferences) {
        this.preferences = preferences;
        form = budgets.form();
        corner = budgets.hasCorner();
        envelope = new UtilityEnvelope(budgets, preferences);
        piece = new PieceDensity(envelope, preferences);
        gradient = new RowGradient(preferences, envelope);
        zeroMass = new ZeroMass(preferences, envelope, piece, gradient);
    }

    /**
     * The log density at an outcome t, given the row's taste at ε = 0. At a corner it is the log probability. It is −∞ where the
     * model gives none.
     */
    double logDensity(int row, double index, double outcome) {
        gradient.clear();
        if (!envelope.solve(row)) {
            return Double.NEGATIVE_INFINITY;
        }
        double value;
        if (corner && outcome == 0) {
            value = zeroMass.logProbability(index);
        } else if (preferences.taste() == 0) {
            value = withoutTastes(index, outcome);
        } else {
            value = preferences.noise() == 0 ? withoutNoise(index, outcome) : withBothErrors(index, outcome);
        }
        return Double.isFinite(value) ? value - (form.inLogs() ? outcome : 0) : Double.NEGATIVE_INFINITY;
    }

    /** Whether an outcome is exactly on a kink, but for rounding. */
    static boolean isAt(double outcome, double kink) {
        return Math.abs(outcome - kink) <= 8 * Math.ulp(outcome);
    }

    /** Adds the derivatives of the last log density, by the parameters. */
    void addGradient(ParameterIndex layout, double[][] design, int row, double weight, double[] sums) {
        gradient.addTo(sums, layout, design, row, weight);
    }

    /** Sums the pieces with the greatest exponent factored out, so that nothing underflows. */
    private double withBothErrors(double index, double outcome) {
        double shift = Double.NEGATIVE_INFINITY;
        for (int rank = firstWithNoise(); rank < envelope.size(); rank++) {
            shift = Math.max(shift, piece.exponent(rank, index, outcome));
        }
        double density = 0;
        for (int rank = firstWithNoise(); rank < envelope.size(); rank++) {
            if (piece.exponent(rank, index, outcome) > shift - PieceDensity.NEGLIGIBLE) {
                density += addPiece(rank, index, outcome, shift);
            }
        }
        gradient.divide(density);
        return shift + Math.log(density);
    }

    /** A row that desires 0 is observed at 0, so the corner adds nothing to the density. */
    private int firstWithNoise() {
        return envelope.isCorner(0) ? 1 : 0;
    }

    /** Returns a piece's density and adds its derivatives, all over exp(shift). */
    private double addPiece(int rank, double index, double outcome, double shift) {
        ErrorConvolution errors = piece.errors(rank);
        piece.set(rank, index, outcome, shift);
        double u = piece.u;
        gradient.byTaste += errors.byTaste().of(piece.mass * (u * u - 1), piece.flux() * u, piece.moment);
        gradient.byNoise += errors.byNoise().of(piece.mass * (u * u - 1), piece.flux() * u, piece.moment);
        if (!envelope.isPoint(rank)) {
            gradient.shiftDemand(rank, piece.mass * u / errors.total() + piece.flux() * errors.pull() / errors.given());
        }
        gradient.shiftBound(rank, -piece.atLow / errors.given());
        gradient.shiftBound(rank + 1, piece.atHigh / errors.given());
        return piece.mass;
    }

    /** With σ_h = 0 the row makes one choice, and only noise is left. */
    private double withoutTastes(double index, double outcome) {
        int rank = envelope.rankAt(index);
        if (envelope.isCorner(rank)) {
            return Double.NEGATIVE_INFINITY;
        }
        double u = (outcome - envelope.desired(rank, index)) / preferences.noise();
        if (!envelope.isPoint(rank)) {
            gradient.shiftDemand(rank, u / preferences.noise());
        }
        gradient.byNoise = (u * u - 1) / preferences.noise();
        return Normal.logDensity(u) - Math.log(preferences.noise());
    }

    /** With σ_r = 0 the outcome reveals the piece. A row exactly on a kink or a jump has a probability, not a density. */
    private double withoutNoise(double index, double outcome) {
        double sigma = preferences.taste();
        for (int rank = firstWithNoise(); rank < envelope.size(); rank++) {
            if (envelope.isPoint(rank) && isAt(outcome, envelope.desired(rank, index))) {
                double low = (envelope.bound(rank) - index) / sigma;
                double high = (envelope.bound(rank + 1) - index) / sigma;
                NormalInterval interval = new NormalInterval().set(low, high);
                gradient.shiftBound(rank, -interval.lowerRatio() / sigma);
                gradient.shiftBound(rank + 1, interval.upperRatio() / sigma);
                gradient.byTaste = ((Double.isFinite(low) ? low * interval.lowerRatio() : 0)
                                - (Double.isFinite(high) ? high * interval.upperRatio() : 0))
                        / sigma;
                // A probability is the same for q and ln q, so this offsets the caller's Jacobian.
                return interval.logProbability() + (form.inLogs() ? outcome : 0);
            }
        }
        for (int rank = 0; rank < envelope.size(); rank++) {
            double residual = outcome - envelope.desired(rank, index);
            if (!envelope.isPoint(rank) && rank == envelope.rankAt(index + residual)) {
                double u = residual / sigma;
                gradient.shiftDemand(rank, u / sigma);
                gradient.byTaste = (u * u - 1) / sigma;
                return Normal.logDensity(u) - Math.log(sigma);
            }
        }
        return Double.NEGATIVE_INFINITY;
    }
}

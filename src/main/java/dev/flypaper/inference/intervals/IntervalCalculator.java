package dev.flypaper.inference.intervals;

import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.numeric.Normal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * The intervals of one term, as in Davison and Hinkley (1997, chapter 5) and R's boot.ci.
 *
 * @param error the full sample's robust error
 * @param acceleration BCa's a
 * @param pivots each replicate's (draw − estimate)/(its own robust error)
 */
public record IntervalCalculator(double estimate, double error, double acceleration, Draws draws, Draws pivots) {
    /** An end with fewer draws at or beyond it gets a note. */
    private static final int FEW_DRAWS = 5;

    public Interval of(IntervalType method, double level) {
        if (!Double.isFinite(estimate)) {
            return Interval.undefined(method, "the estimate does not exist");
        }
        if (!draws.varies()) {
            return Interval.undefined(method, draws.count() < 2 ? "too few draws" : "the draws do not vary");
        }
        double tail = (1 - level) / 2;
        return switch (method) {
            case PERCENTILE -> between(method, draws, tail, 1 - tail, value -> value);
            case BASIC -> between(method, draws, 1 - tail, tail, value -> 2 * estimate - value);
            case NORMAL -> normal(Normal.quantile(1 - tail));
            case BC -> corrected(method, 0, Normal.quantile(1 - tail));
            case BCA -> corrected(method, acceleration, Normal.quantile(1 - tail));
            case STUDENTIZED -> studentized(tail);
        };
    }

    private Interval normal(double z) {
        double centre = 2 * estimate - draws.mean();
        return new Interval(
                IntervalType.NORMAL, centre - z * draws.deviation(), centre + z * draws.deviation(), List.of());
    }

    /** The quantiles at Φ(w + (w ± z)/(1 − a(w ± z))), where Φ(w) is the share of draws below the estimate. */
    private Interval corrected(IntervalType method, double a, double z) {
        int below = draws.below(estimate);
        if (below == 0 || below == draws.count()) {
            return Interval.undefined(
                    method, "every draw is on one side of the estimate, so the bias correction is infinite");
        }
        if (!Double.isFinite(a)) {
            return Interval.undefined(method, "the term has no influence values, so no acceleration");
        }
        double w = Normal.quantile((double) below / draws.count());
        if (a * (w - z) >= 1 || a * (w + z) >= 1) {
            return Interval.undefined(method, "the acceleration is too large for this level");
        }
        double low = Normal.cdf(w + (w - z) / (1 - a * (w - z)));
        double high = Normal.cdf(w + (w + z) / (1 - a * (w + z)));
        return between(method, draws, low, high, value -> value);
    }

    private Interval studentized(double tail) {
        if (!(error > 0) || !pivots.varies()) {
            return Interval.undefined(IntervalType.STUDENTIZED, "the term has no robust error to studentize by");
        }
        Interval interval =
                between(IntervalType.STUDENTIZED, pivots, 1 - tail, tail, pivot -> estimate - error * pivot);
        int lost = draws.count() - pivots.count();
        List<Notice> notes = new ArrayList<>(interval.notes());
        if (lost > 0) {
            notes.add(
                    NoticeCode.UNDEFINED_DRAWS.of(MessageText.count(lost, "draw") + " with no robust error left out"));
        }
        return new Interval(IntervalType.STUDENTIZED, interval.low(), interval.high(), notes);
    }

    private static Interval between(
            IntervalType method, Draws draws, double low, double high, DoubleUnaryOperator end) {
        double beyond = (draws.count() + 1) * Math.min(Math.min(low, high), 1 - Math.max(low, high));
        List<Notice> notes = beyond < FEW_DRAWS - 1e-9
                ? List.of(NoticeCode.FEW_DRAWS.of("an endpoint rests on too few draws: raise bootstrap.replicates"))
                : List.of();
        return new Interval(
                method, end.applyAsDouble(draws.quantile(low)), end.applyAsDouble(draws.quantile(high)), notes);
    }
}

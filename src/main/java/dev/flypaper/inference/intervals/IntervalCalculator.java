package dev.flypaper.inference.intervals;

import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.numeric.Normal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * The bootstrap intervals of one term, as in Davison and Hinkley (1997, chapter 5) and R's boot.ci, each with the p-value
 * that comes from inverting it.
 *
 * @param error the full sample's robust error
 * @param acceleration BCa's a
 * @param pivots each replicate's (draw − estimate)/(its own robust error)
 */
public record IntervalCalculator(double estimate, double error, double acceleration, Draws draws, Draws pivots) {
    /** An end with fewer draws at or beyond it gets a note. */
    private static final int FEW_DRAWS = 5;

    private static final double CUSTOMARY = 0.05;

    public Interval of(IntervalType method, double level) {
        if (!Double.isFinite(estimate)) {
            return Interval.undefined(method, "the estimate does not exist");
        }
        if (!draws.varies()) {
            return Interval.undefined(method, draws.count() < 2 ? "too few draws" : "the draws do not vary");
        }
        double tail = (1 - level) / 2;
        return switch (method) {
            case PERCENTILE -> ofQuantiles(method, draws, tail, 0, value -> value);
            case BASIC -> ofQuantiles(method, draws, tail, 2 * estimate, value -> 2 * estimate - value);
            case NORMAL -> normal(Normal.quantile(1 - tail));
            case BC -> corrected(method, 0, tail);
            case BCA -> corrected(method, acceleration, tail);
            case STUDENTIZED -> studentized(tail);
            case INVERTED, ANDERSON_RUBIN, SIMULTANEOUS, T ->
                throw new IllegalArgumentException(method + " is not made from the draws' distribution");
        };
    }

    private Interval normal(double z) {
        double centre = 2 * estimate - draws.mean();
        return new Interval(
                IntervalType.NORMAL,
                centre - z * draws.deviation(),
                centre + z * draws.deviation(),
                2 * Normal.upperTail(Math.abs(centre) / draws.deviation()),
                List.of());
    }

    /** The quantiles at Φ(w + (w ± z)/(1 − a(w ± z))), where Φ(w) is the share of draws below the estimate. */
    private Interval corrected(IntervalType method, double a, double tail) {
        double below = draws.shareBelow(estimate);
        if (below == 0 || below == 1) {
            return Interval.undefined(
                    method, "every draw is on one side of the estimate, so the bias correction is infinite");
        }
        if (!Double.isFinite(a)) {
            return Interval.undefined(method, "the term has no influence values, so no acceleration");
        }
        double w = Normal.quantile(below);
        double z = Normal.quantile(1 - tail);
        if (a * (w - z) >= 1 || a * (w + z) >= 1) {
            return Interval.undefined(method, "the acceleration is too large for this level");
        }
        DoubleUnaryOperator adjusted = at -> Normal.cdf(w + (w + at) / (1 - a * (w + at)));
        double atZero = Normal.quantile(draws.probability(0)) - w;
        double p = 1 + a * atZero > 0
                ? 2 * Normal.upperTail(Math.abs(atZero / (1 + a * atZero) - w))
                : 2.0 / (draws.total() + 1);
        double customary = Normal.quantile(1 - CUSTOMARY / 2);
        boolean excludes = draws.quantile(adjusted.applyAsDouble(-customary)) > 0
                || draws.quantile(adjusted.applyAsDouble(customary)) < 0;
        return between(
                method,
                draws,
                adjusted.applyAsDouble(-z),
                adjusted.applyAsDouble(z),
                value -> value,
                agreeing(excludes, p));
    }

    private Interval studentized(double tail) {
        if (!(error > 0) || !pivots.varies()) {
            return Interval.undefined(IntervalType.STUDENTIZED, "the term has no robust error to studentize by");
        }
        Interval interval = ofQuantiles(
                IntervalType.STUDENTIZED, pivots, tail, estimate / error, pivot -> estimate - error * pivot);
        int lost = draws.total() - pivots.total();
        List<Notice> notes = new ArrayList<>(interval.notes());
        if (lost > 0) {
            notes.add(
                    NoticeCode.UNDEFINED_DRAWS.of(MessageText.count(lost, "draw") + " with no robust error left out"));
        }
        return new Interval(IntervalType.STUDENTIZED, interval.low(), interval.high(), interval.pValue(), notes);
    }

    /** A function of two quantiles, which takes one draw's value to 0. The p-value counts the draws beyond that value. */
    private static Interval ofQuantiles(
            IntervalType method, Draws draws, double tail, double atZero, DoubleUnaryOperator end) {
        boolean excludes = draws.quantile(CUSTOMARY / 2) > atZero || draws.quantile(1 - CUSTOMARY / 2) < atZero;
        double share = draws.probability(atZero);
        return between(
                method,
                draws,
                tail,
                1 - tail,
                end,
                agreeing(excludes, draws.pValue(atZero), 2 * Math.min(share, 1 - share)));
    }

    /**
     * The first p-value that is below 0.05 just when the 95% interval excludes 0. A count can miss by one draw, because the
     * interval's ends are interpolated. With too few draws for such an interval, there may be none.
     */
    private static double agreeing(boolean excludes, double... candidates) {
        for (double p : candidates) {
            if ((p < CUSTOMARY) == excludes) {
                return p;
            }
        }
        boolean borderline = Math.abs(candidates[candidates.length - 1] - CUSTOMARY) < 1e-9;
        return !borderline ? Double.NaN : excludes ? Math.nextDown(CUSTOMARY) : CUSTOMARY;
    }

    private static Interval between(
            IntervalType method, Draws draws, double low, double high, DoubleUnaryOperator end, double pValue) {
        double beyond = (draws.total() + 1) * Math.min(low, 1 - high);
        List<Notice> notes = beyond < FEW_DRAWS - 1e-9
                ? List.of(NoticeCode.FEW_DRAWS.of("an endpoint rests on too few draws: raise bootstrap.replicates"))
                : List.of();
        double first = end.applyAsDouble(draws.quantile(low));
        double second = end.applyAsDouble(draws.quantile(high));
        return Interval.between(method, Math.min(first, second), Math.max(first, second), pValue, notes);
    }
}

package dev.flypaper.model.kinked;

import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The Slutsky condition at every kink and jump of a sample, and at each corner that has a rival: sign·(β + δ·z) ≤ 0. In the isoelastic form z is the share P·q/M on
 * either side of a kink, and the sign is the price's. Otherwise z is q and the sign is 1. The condition is linear in z,
 * so only the sides with the least and greatest z matter; those can change with γ.
 *
 * @param flypaper the values that γ may take
 * @param extremeKinks for each sign that occurs, the candidates for the least z and for the greatest
 * @param strict whether some point is supported from one side only, as a jump is. Its switch moves like the square root of the substitution effect, so a search must stay short of 0
 */
record Slutsky(DemandForm form, Bounds flypaper, List<ExtremeKinks> extremeKinks, boolean strict)
        implements Serializable {
    /** Stands for no limit on γ. */
    static final double FAR = 1e6;

    /** How much of the way from 1 to a zero price or income γ may go, for logarithms end there. */
    private static final double REACH = 0.999;

    /** A closed interval. */
    record Bounds(double low, double high) implements Serializable {
        Bounds within(Bounds other) {
            return new Bounds(Math.max(low, other.low), Math.min(high, other.high));
        }
    }

    /** One side of a kink, with z = (top + γ·topSlope)/(bottom + γ·bottomSlope) and a positive denominator. */
    record KinkSide(double top, double topSlope, double bottom, double bottomSlope) implements Serializable {
        double at(double gamma) {
            return (top + gamma * topSlope) / (bottom + gamma * bottomSlope);
        }

        double slope(double gamma) {
            return (topSlope - at(gamma) * bottomSlope) / (bottom + gamma * bottomSlope);
        }

        /** Whether this z is never below the other's. Cross-multiplied, their difference is a quadratic in γ. */
        boolean covers(KinkSide other, Bounds range) {
            double square = topSlope * other.bottomSlope - other.topSlope * bottomSlope;
            double linear = top * other.bottomSlope
                    + topSlope * other.bottom
                    - other.top * bottomSlope
                    - other.topSlope * bottom;
            double lowest = square > 0 ? Math.max(range.low, Math.min(range.high, -0.5 * linear / square)) : range.low;
            return at(range.low) >= other.at(range.low)
                    && at(range.high) >= other.at(range.high)
                    && at(lowest) >= other.at(lowest);
        }
    }

    /** The sides whose z may be the greatest, or else the least, at some γ. */
    record ExtremeKinks(int sign, boolean greatest, List<KinkSide> sides) implements Serializable {
        KinkSide extreme(double gamma) {
            KinkSide best = sides.get(0);
            for (KinkSide side : sides) {
                best = side.at(gamma) > best.at(gamma) == greatest ? side : best;
            }
            return best;
        }

        private void offer(KinkSide side, Bounds range) {
            for (KinkSide kept : sides) {
                if (greatest ? kept.covers(side, range) : side.covers(kept, range)) {
                    return;
                }
            }
            sides.removeIf(kept -> greatest ? side.covers(kept, range) : kept.covers(side, range));
            sides.add(side);
        }
    }

    static Slutsky of(WeightedSample<KinkedBlock> rows, DemandForm form, double flypaper, boolean freeFlypaper) {
        Bounds range = freeFlypaper
                ? rows.reduce((block, weights) -> flypaperRange(block.budgets()), Bounds::within)
                : new Bounds(flypaper, flypaper);
        Slutsky all = rows.reduce((block, weights) -> of(block.budgets(), weights, range, flypaper), Slutsky::merge);
        all.extremeKinks.removeIf(extremes -> extremes.sides.isEmpty());
        return all;
    }

    private Slutsky merge(Slutsky other) {
        for (int i = 0; i < extremeKinks.size(); i++) {
            for (KinkSide side : other.extremeKinks.get(i).sides) {
                extremeKinks.get(i).offer(side, flypaper);
            }
        }
        return new Slutsky(form, flypaper, extremeKinks, strict || other.strict);
    }

    boolean hasKinks() {
        return !extremeKinks.isEmpty();
    }

    boolean appliesAtCorner() {
        return extremeKinks.stream().anyMatch(extremes -> extremes.extreme(1).at(1) == 0);
    }

    String formula() {
        return form.logsPrice() ? "β/P + δ·q/M ≤ 0" : "β + δ·q ≤ 0";
    }

    boolean holds(double price, double income, double gamma) {
        Bounds allowed = priceRange(income, gamma);
        double rounding = 1e-12 * Math.abs(price);
        return price >= allowed.low - rounding && price <= allowed.high + rounding;
    }

    /** The values of β that the condition allows. */
    Bounds priceRange(double income, double gamma) {
        Bounds range = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        for (ExtremeKinks extremes : extremeKinks) {
            range = range.within(
                    halfLine(extremes.sign, -income * extremes.extreme(gamma).at(gamma)));
        }
        return range;
    }

    /** The values of δ that the condition allows. */
    Bounds incomeRange(double price, double gamma) {
        Bounds range = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        for (ExtremeKinks extremes : extremeKinks) {
            // z has the sign of the price, so the two signs cancel.
            double z = extremes.extreme(gamma).at(gamma);
            range = z == 0 ? range : range.within(halfLine(1, -price / z));
        }
        return range;
    }

    /** Whether a row meets the condition wherever it applies, at kinks to within a tolerance on the scale of t. */
    static boolean holds(Budgets budgets, int row, Preferences preferences, double tolerance) {
        double gamma = preferences.flypaper();
        DemandForm form = budgets.form();
        for (int kink = budgets.first(row); kink < budgets.last(row); kink++) {
            double step = Math.abs(budgets.price(row, kink + 1, gamma) - budgets.price(row, kink, gamma));
            for (int side = kink; side <= kink + 1; side++) {
                double effect = form.substitution(
                        preferences,
                        budgets.price(row, side, gamma),
                        budgets.income(row, side, gamma),
                        budgets.end(kink));
                if (effect * step > tolerance || (effect > 0 && budgets.jump(kink, gamma) != 0)) {
                    return false;
                }
            }
        }
        return preferences.price() <= 0 || !cornerHasRival(budgets, row, gamma);
    }

    private static boolean cornerHasRival(Budgets budgets, int row, double gamma) {
        return budgets.hasCorner() && !budgets.isConvex(row, gamma);
    }

    private static Bounds halfLine(int sign, double limit) {
        return sign > 0 ? new Bounds(Double.NEGATIVE_INFINITY, limit) : new Bounds(limit, Double.POSITIVE_INFINITY);
    }

    private static Bounds flypaperRange(Budgets budgets) {
        Bounds range = new Bounds(-FAR, FAR);
        for (int row = 0; budgets.form().logsPrice() && row < budgets.rows(); row++) {
            for (int segment = budgets.first(row); segment <= budgets.last(row); segment++) {
                range = range.within(keepingSign(budgets.price(row, segment, 1), budgets.priceByFlypaper(segment)));
                if (budgets.form().logsIncome()) {
                    range = range.within(
                            keepingSign(budgets.income(row, segment, 1), budgets.incomeByFlypaper(segment)));
                }
            }
        }
        return range;
    }

    private static Bounds keepingSign(double atOne, double slope) {
        double distance = -atOne / slope;
        return distance > 0 ? new Bounds(-FAR, 1 + REACH * distance) : new Bounds(1 + REACH * distance, FAR);
    }

    private static Slutsky of(Budgets budgets, Weights weights, Bounds range, double gamma) {
        List<ExtremeKinks> extremeKinks = new ArrayList<>();
        for (int sign : new int[] {1, -1}) {
            extremeKinks.add(new ExtremeKinks(sign, false, new ArrayList<>()));
            extremeKinks.add(new ExtremeKinks(sign, true, new ArrayList<>()));
        }
        Consumer<KinkSide> offer = side -> {
            int pair = side.at(gamma) >= 0 ? 0 : 2;
            extremeKinks.get(pair).offer(side, range);
            extremeKinks.get(pair + 1).offer(side, range);
        };
        boolean strict = false;
        for (int row = 0; row < budgets.rows(); row++) {
            if (weights.values()[row] == 0) {
                continue;
            }
            if (cornerHasRival(budgets, row, gamma)) {
                offer.accept(new KinkSide(0, 0, 1, 0));
                strict = true;
            }
            for (int kink = budgets.first(row); kink < budgets.last(row); kink++) {
                strict |= budgets.paymentJump(kink) != 0;
                for (int segment = kink; segment <= kink + (budgets.form().logsPrice() ? 1 : 0); segment++) {
                    offer.accept(side(budgets, row, segment, budgets.end(kink)));
                }
            }
        }
        return new Slutsky(budgets.form(), range, extremeKinks, strict);
    }

    private static KinkSide side(Budgets budgets, int row, int segment, double quantity) {
        boolean prices = budgets.form().logsPrice();
        boolean incomes = budgets.form().logsIncome();
        return new KinkSide(
                quantity * (prices ? budgets.price(row, segment, 0) : 1),
                prices ? quantity * budgets.priceByFlypaper(segment) : 0,
                incomes ? budgets.income(row, segment, 0) : 1,
                incomes ? budgets.incomeByFlypaper(segment) : 0);
    }
}

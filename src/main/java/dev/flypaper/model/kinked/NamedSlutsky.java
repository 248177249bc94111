package dev.flypaper.model.kinked;

import dev.flypaper.optimize.Constraint;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The Slutsky condition at every kink and jump of a sample, and at each corner that has a rival: sign·(β + δ·z) ≤ 0. In the isoelastic form z is the share P·q/M on
 * either side of a kink, and the sign is the price's. Otherwise z is q and the sign is 1. The condition is linear in z,
 * so only the sides with the least and greatest z matter; those can change with γ.
 *
 * @param flypaper the values that γ may take
 * @param extremeKinks for each sign that occurs, the candidates for the least z and for the greatest
 * @param strict whether some point is supported from one side only, as a jump is
 */
record NamedSlutsky(DemandForm form, Bounds flypaper, List<ExtremeKinks> extremeKinks, boolean strict)
        implements Slutsky {

    /** How much of the way from 1 to a zero price or income γ may go, for logarithms end there. */
    private static final double REACH = 0.999;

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
            double lowest =
                    square > 0 ? Math.max(range.low(), Math.min(range.high(), -0.5 * linear / square)) : range.low();
            return at(range.low()) >= other.at(range.low())
                    && at(range.high()) >= other.at(range.high())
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

    static NamedSlutsky of(WeightedSample<KinkedBlock> rows, DemandForm form, double flypaper, boolean freeFlypaper) {
        Bounds range = freeFlypaper
                ? rows.reduce((block, weights) -> flypaperRange(form, block.budgets()), Bounds::within)
                : new Bounds(flypaper, flypaper);
        NamedSlutsky all = rows.reduce(
                (block, weights) -> of(form, block.budgets(), weights, range, flypaper), NamedSlutsky::merge);
        all.extremeKinks.removeIf(extremes -> extremes.sides.isEmpty());
        return all;
    }

    private NamedSlutsky merge(NamedSlutsky other) {
        for (int i = 0; i < extremeKinks.size(); i++) {
            for (KinkSide side : other.extremeKinks.get(i).sides) {
                extremeKinks.get(i).offer(side, flypaper);
            }
        }
        return new NamedSlutsky(form, flypaper, extremeKinks, strict || other.strict);
    }

    @Override
    public boolean hasKinks() {
        return !extremeKinks.isEmpty();
    }

    private boolean appliesAtCorner() {
        return extremeKinks.stream().anyMatch(extremes -> extremes.extreme(1).at(1) == 0);
    }

    @Override
    public String formula() {
        return form.logsPrice() ? "β/P + δ·q/M ≤ 0" : "β + δ·q ≤ 0";
    }

    @Override
    public boolean isBrokenBy(double[] effects, double gamma) {
        Bounds allowed = priceRange(effects[1], gamma);
        double rounding = 1e-12 * Math.abs(effects[0]);
        return effects[0] < allowed.low() - rounding
                || effects[0] > allowed.high() + rounding
                || (effects[0] > 0 && appliesAtCorner());
    }

    @Override
    public List<Constraint> constraints(double[] held, SampleScales scales) {
        ParameterIndex layout = scales.layout();
        boolean freePrice = Double.isNaN(held[layout.firstEffect()]);
        boolean moves = freePrice
                || Double.isNaN(held[layout.lastEffect()])
                || (form.logsIncome() && flypaper.low() < flypaper.high());
        List<Constraint> constraints = new ArrayList<>();
        Set<List<KinkSide>> seen = new HashSet<>();
        for (ExtremeKinks extremes : extremeKinks) {
            boolean atCorner = extremes.extreme(1).at(1) == 0;
            if (seen.add(extremes.sides()) && (atCorner ? freePrice : moves)) {
                String where = form.logsPrice()
                        ? "kink with the " + (extremes.greatest() == extremes.sign() > 0 ? "largest" : "smallest")
                                + " budget share"
                        : (extremes.greatest() ? "highest" : "lowest") + " kink";
                constraints.add(new KinkConstraint(
                        "the Slutsky condition binds at the " + (atCorner ? "corner" : where),
                        layout,
                        extremes,
                        scales.unit(layout.firstEffect()),
                        scales.unit(layout.lastEffect()),
                        strict ? MARGIN : 0));
            }
        }
        return constraints;
    }

    /** It moves β, or δ if β is held. */
    @Override
    public double[] feasible(double[] effects, double[] held, double gamma, double margin, SampleScales scales) {
        double beta = Double.isNaN(held[0]) ? effects[0] : held[0];
        double delta = Double.isNaN(held[1]) ? effects[1] : held[1];
        double incomeMargin = margin * scales.unit(scales.layout().lastEffect());
        if (Double.isNaN(held[0])) {
            Bounds range = priceRange(delta, gamma);
            if (range.low() >= range.high() && Double.isNaN(held[1])) {
                // With prices of both signs, only a negative income effect leaves any room.
                delta = -incomeMargin;
                range = priceRange(delta, gamma);
            }
            beta = inside(range, beta, margin * scales.unit(scales.layout().firstEffect()));
        } else if (Double.isNaN(held[1])) {
            delta = inside(incomeRange(beta, gamma), delta, incomeMargin);
        }
        return new double[] {beta, delta};
    }

    private static double inside(Bounds range, double value, double margin) {
        double room = Math.min(margin, 0.5 * (range.high() - range.low()));
        return Math.max(range.low() + room, Math.min(range.high() - room, value));
    }

    /** The values of β that the condition allows. */
    private Bounds priceRange(double income, double gamma) {
        Bounds range = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        for (ExtremeKinks extremes : extremeKinks) {
            range = range.within(
                    halfLine(extremes.sign, -income * extremes.extreme(gamma).at(gamma)));
        }
        return range;
    }

    /** The values of δ that the condition allows. */
    private Bounds incomeRange(double price, double gamma) {
        Bounds range = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        for (ExtremeKinks extremes : extremeKinks) {
            // z has the sign of the price, so the two signs cancel.
            double z = extremes.extreme(gamma).at(gamma);
            range = z == 0 ? range : range.within(halfLine(1, -price / z));
        }
        return range;
    }

    private static boolean cornerHasRival(Budgets budgets, int row, double gamma) {
        return budgets.hasCorner() && !budgets.isConvex(row, gamma);
    }

    private static Bounds halfLine(int sign, double limit) {
        return sign > 0 ? new Bounds(Double.NEGATIVE_INFINITY, limit) : new Bounds(limit, Double.POSITIVE_INFINITY);
    }

    private static Bounds flypaperRange(DemandForm form, Budgets budgets) {
        Bounds range = new Bounds(-FAR, FAR);
        for (int row = 0; form.logsPrice() && row < budgets.rows(); row++) {
            for (int segment = budgets.first(row); segment <= budgets.last(row); segment++) {
                range = range.within(keepingSign(budgets.price(row, segment, 1), budgets.priceByFlypaper(segment)));
                if (form.logsIncome()) {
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

    private static NamedSlutsky of(DemandForm form, Budgets budgets, Weights weights, Bounds range, double gamma) {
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
                for (int segment = kink; segment <= kink + (form.logsPrice() ? 1 : 0); segment++) {
                    offer.accept(side(form, budgets, row, segment, budgets.end(kink)));
                }
            }
        }
        return new NamedSlutsky(form, range, extremeKinks, strict);
    }

    private static KinkSide side(DemandForm form, Budgets budgets, int row, int segment, double quantity) {
        boolean prices = form.logsPrice();
        boolean incomes = form.logsIncome();
        return new KinkSide(
                quantity * (prices ? budgets.price(row, segment, 0) : 1),
                prices ? quantity * budgets.priceByFlypaper(segment) : 0,
                incomes ? budgets.income(row, segment, 0) : 1,
                incomes ? budgets.incomeByFlypaper(segment) : 0);
    }
}

package dev.flypaper.model.kinked;

import java.util.function.DoubleFunction;

/** Finds the line on which a quantity is demanded, among budget lines that have one income for each price. */
final class SupportingPrice {
    private static final double TOLERANCE = 1e-10;
    private static final int MOST_STEPS = 150;

    private SupportingPrice() {}

    /**
     * A price so far above or below another that it stands for no limit. A point with no supporting price before it, as when the
     * substitution effect is 0, has the utility of this one.
     */
    static double far(boolean keepsSign, double price, boolean above) {
        if (keepsSign) {
            return price * (above == price > 0 ? 1e17 : 1e-17);
        }
        return price + (above ? 1e9 : -1e9) * (1 + Math.abs(price));
    }

    /**
     * Searches away from a known line, and stops short of where the Slutsky condition fails.
     *
     * @param wanted t less the taste
     */
    static BudgetLine beyond(
            DemandFunction function,
            BudgetLine known,
            DoubleFunction<BudgetLine> lineAt,
            double quantity,
            double wanted) {
        boolean logs = function.keepsSign(known);
        return search(
                function, logs, known, far(logs, known.price, known.demand > wanted), false, lineAt, quantity, wanted);
    }

    /** Searches up to a price at which demand is known to lie on the other side of the quantity. */
    static BudgetLine between(
            DemandFunction function,
            BudgetLine known,
            double limit,
            DoubleFunction<BudgetLine> lineAt,
            double quantity,
            double wanted) {
        return search(function, known.price * limit > 0, known, limit, true, lineAt, quantity, wanted);
    }

    /** Newton's method in P or in ln |P|, kept within a bracket. */
    private static BudgetLine search(
            DemandFunction function,
            boolean logs,
            BudgetLine known,
            double limit,
            boolean bracketed,
            DoubleFunction<BudgetLine> lineAt,
            double quantity,
            double wanted) {
        double sign = Math.signum(known.demand - wanted);
        double near = logs ? Math.log(Math.abs(known.price)) : known.price;
        double far = logs ? Math.log(Math.abs(limit)) : limit;
        double at = near;
        boolean limitTried = bracketed;
        BudgetLine line = known;
        for (int step = 0; step < MOST_STEPS; step++) {
            double tolerance = TOLERANCE * (logs ? 1 : Math.abs(at) + Math.abs(known.price));
            double excess = line.demand - wanted;
            double effect = function.substitution(line, quantity);
            boolean regular = Double.isFinite(excess) && (bracketed || effect <= 0);
            double next = at - excess / (logs ? effect * line.price : effect);
            if (regular && Math.abs(next - at) <= tolerance) {
                return line;
            }
            if (regular && excess * sign > 0) {
                near = at;
            } else {
                far = at;
                limitTried = true;
            }
            if (Math.abs(far - near) <= tolerance) {
                break;
            }
            if (regular && (next - near) * (next - far) < 0) {
                at = next;
            } else {
                at = limitTried ? 0.5 * (near + far) : far;
            }
            line = lineAt.apply(logs ? Math.copySign(Math.exp(at), known.price) : at);
        }
        return lineAt.apply(logs ? Math.copySign(Math.exp(near), known.price) : near);
    }
}

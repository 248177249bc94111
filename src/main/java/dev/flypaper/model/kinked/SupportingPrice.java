package dev.flypaper.model.kinked;

import java.util.function.DoubleFunction;

/** Finds the price at which a quantity is demanded, among budget lines that have one income for each price. */
final class SupportingPrice {
    private static final double TOLERANCE = 1e-10;
    private static final int MOST_STEPS = 100;

    private SupportingPrice() {}

    /**
     * A price so far above or below another that it stands for no limit. A point with no supporting price before it, as when the
     * substitution effect is 0, has the utility of this one.
     */
    static double far(DemandForm form, double price, boolean above) {
        if (form.logsPrice()) {
            return price * (above == price > 0 ? 1e17 : 1e-17);
        }
        return price + (above ? 1e9 : -1e9) * (1 + Math.abs(price));
    }

    /**
     * Newton's method in ln |P|, kept between a known line and a limit. It stops short of where the Slutsky condition fails.
     *
     * @param wanted t less the taste
     */
    static BudgetLine inLogs(
            DemandForm form,
            Preferences preferences,
            BudgetLine known,
            double limit,
            DoubleFunction<BudgetLine> lineAt,
            double quantity,
            double wanted) {
        double sign = Math.signum(known.demand(preferences) - wanted);
        double near = known.priceTerm;
        double far = form.price(limit);
        double logPrice = near;
        boolean limitTried = false;
        BudgetLine line = known;
        for (int step = 0; step < MOST_STEPS && Math.abs(far - near) > TOLERANCE; step++) {
            double excess = line.demand(preferences) - wanted;
            double effect = form.substitution(preferences, line.price, line.income, quantity);
            boolean regular = Double.isFinite(excess) && effect <= 0;
            double next = logPrice - excess / (effect * line.price);
            if (regular && Math.abs(next - logPrice) <= TOLERANCE) {
                return line;
            }
            if (regular && excess * sign > 0) {
                near = logPrice;
            } else {
                far = logPrice;
                limitTried = true;
            }
            if (regular && (next - near) * (next - far) < 0) {
                logPrice = next;
            } else {
                logPrice = limitTried ? 0.5 * (near + far) : far;
            }
            line = lineAt.apply(Math.copySign(Math.exp(logPrice), known.price));
        }
        return lineAt.apply(Math.copySign(Math.exp(near), known.price));
    }
}

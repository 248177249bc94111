package dev.flypaper.model.kinked;

/**
 * The indifference curve through the choice on one budget line, at one taste. It solves the equations of {@link Indifference}
 * for the income that compensates a price. It is rewritten for each taste.
 */
final class IndifferenceCurve {
    private final DemandForm form;
    private final Preferences preferences;
    private final Exponentials exponentials = new Exponentials();
    private final BudgetLine tangent = new BudgetLine();
    private final BudgetLine origin = new BudgetLine();
    private double taste;
    private double quantity;
    private double effect;

    IndifferenceCurve(DemandForm form, Preferences preferences) {
        this.form = form;
        this.preferences = preferences;
    }

    void setThrough(BudgetLine line, double newTaste) {
        origin.setTo(form, line.price, line.income);
        taste = newTaste;
        quantity = form.quantity(taste + origin.demand(preferences));
        effect = form.substitution(preferences, origin.price, origin.income, quantity);
    }

    /** Whether the curve is convex at the choice, as the Slutsky condition asks. */
    boolean isConvex() {
        return effect <= 0;
    }

    /** The line of a price that touches the curve. Its income is infinite or NaN if none does. */
    BudgetLine tangent(double price) {
        double step = form.price(price) - origin.priceTerm;
        double income;
        if (form.inLogs()) {
            double rate = (form.logsPrice() ? 1 : 0) + preferences.price();
            double cost = quantity * (form.logsPrice() ? origin.price : 1) * step * exponentials.at(rate * step).first;
            income = form.logsIncome()
                    ? origin.income * Math.exp(Exponentials.inverse(1 - preferences.income(), cost / origin.income))
                    : origin.income + Exponentials.inverse(-preferences.income(), cost);
        } else {
            income = origin.income
                    + step * (quantity + effect * step * exponentials.at(preferences.income() * step).second);
        }
        tangent.setTo(form, price, income);
        return tangent;
    }

    /** The other spending that puts a quantity on the curve, which is infinite or NaN if none does. */
    double height(double at) {
        if (form.logsPrice()) {
            double limit = SupportingPrice.far(form, origin.price, at < quantity);
            BudgetLine line =
                    SupportingPrice.inLogs(form, preferences, origin, limit, this::tangent, at, Math.log(at) - taste);
            return line.income - line.price * at;
        }
        // Along the curve, β + δ·q grows like exp(δ·P) in the linear form, and like exp(δ·M) in the semilog.
        double step = Exponentials.inverse(preferences.income(), (at - quantity) / effect);
        if (!form.inLogs()) {
            BudgetLine line = tangent(origin.price + step);
            return line.income - line.price * at;
        }
        double gain = step * exponentials.at(-preferences.income() * step).first;
        return origin.income + step - (origin.price + Exponentials.inverse(preferences.price(), gain / quantity)) * at;
    }
}

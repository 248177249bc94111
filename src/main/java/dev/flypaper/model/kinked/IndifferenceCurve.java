package dev.flypaper.model.kinked;

/** The indifference curve through the choice on one budget line, at one taste. It is rewritten for each taste. */
abstract class IndifferenceCurve {
    final DemandFunction function;
    final BudgetLine origin;
    final BudgetLine tangent;
    private final Demand demand;
    double taste;
    double quantity;
    double effect;

    IndifferenceCurve(Demand demand, DemandFunction function, Preferences preferences) {
        this.demand = demand;
        this.function = function;
        origin = new BudgetLine(function, preferences);
        tangent = new BudgetLine(function, preferences);
    }

    final void setThrough(BudgetLine line, double newTaste) {
        origin.setTo(line.price, line.income);
        taste = newTaste;
        quantity = demand.quantity(taste + origin.demand);
        effect = function.substitution(origin, quantity);
    }

    /** Whether the curve is convex at the choice, as the Slutsky condition asks. */
    final boolean isConvex() {
        return effect <= 0;
    }

    /** The line of a price that touches the curve. Its income is infinite or NaN if none does. */
    final BudgetLine tangent(double price) {
        tangent.setTo(price, compensated(price));
        return tangent;
    }

    abstract double compensated(double price);

    /** The other spending that puts a quantity on the curve, which is infinite or NaN if none does. */
    double height(double at) {
        BudgetLine line = SupportingPrice.beyond(function, origin, this::tangent, at, demand.outcome(at) - taste);
        return line.income - line.price * at;
    }
}

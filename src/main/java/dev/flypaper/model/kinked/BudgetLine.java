package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Matrices;

/** A budget line M − P·q: a segment's own, or the one that supports a point. It is rewritten from row to row. */
final class BudgetLine {
    private final DemandFunction function;
    private final Preferences preferences;

    double price;
    double income;

    /** M less a sum that is the same on all the row's lines. */
    double extraIncome;

    double priceByFlypaper;
    double incomeByFlypaper;

    /** What each θ multiplies. */
    final double[] terms;

    /** Demand t, less the taste a. */
    double demand;

    BudgetLine(DemandFunction function, Preferences preferences) {
        this.function = function;
        this.preferences = preferences;
        terms = new double[preferences.effects().length];
    }

    void setToSegment(Budgets budgets, int row, int segment) {
        double flypaper = preferences.flypaper();
        price = budgets.price(row, segment, flypaper);
        income = budgets.income(row, segment, flypaper);
        extraIncome = budgets.extraIncome(segment, flypaper);
        priceByFlypaper = budgets.priceByFlypaper(segment);
        incomeByFlypaper = budgets.incomeByFlypaper(segment);
        if (flypaper == 1 && budgets.hasTerms()) {
            for (int k = 0; k < terms.length; k++) {
                terms[k] = budgets.term(k, row, segment);
            }
        } else {
            function.setTerms(this);
        }
        setDemand();
    }

    /**
     * The line of another price through a segment's point at this quantity. Utility is stationary in the price that
     * supports a point, so derivatives may hold that price still.
     */
    BudgetLine setToPivot(BudgetLine segment, double quantity, double newPrice) {
        double change = (newPrice - segment.price) * quantity;
        extraIncome = segment.extraIncome + change;
        priceByFlypaper = 0;
        incomeByFlypaper = segment.windfall(quantity);
        setTo(newPrice, segment.income + change);
        return this;
    }

    /** Changes the price and the income, and with them demand. */
    void setTo(double newPrice, double newIncome) {
        price = newPrice;
        income = newIncome;
        function.setTerms(this);
        setDemand();
    }

    /** Setting up a loop would cost more than the two products of a named form do. */
    private void setDemand() {
        double[] effects = preferences.effects();
        demand = terms.length == 2 ? effects[0] * terms[0] + effects[1] * terms[1] : Matrices.dot(effects, terms);
    }

    void raise(double amount) {
        extraIncome += amount;
        setTo(price, income + amount);
    }

    /** Other spending at a quantity, in the terms of {@link #extraIncome}. */
    double extraSpending(double quantity) {
        return extraIncome - price * quantity;
    }

    /** By Roy's identity, what a rise in γ is worth in income to a row that buys this quantity. */
    double windfall(double quantity) {
        return incomeByFlypaper - quantity * priceByFlypaper;
    }

    double demandByFlypaper() {
        return function.byFlypaper(this);
    }
}

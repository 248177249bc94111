package dev.flypaper.model.kinked;

/** A budget line M − P·q: a segment's own, or the one that supports a kink. It is rewritten from row to row. */
final class BudgetLine {
    double price;
    double income;
    /** M less a sum that is the same on all the row's lines. */
    double extraIncome;

    double priceByFlypaper;
    double incomeByFlypaper;
    /** What β multiplies. */
    double priceTerm;
    /** What δ multiplies. */
    double incomeTerm;

    void setToSegment(Budgets budgets, int row, int segment, double flypaper) {
        price = budgets.price(row, segment, flypaper);
        income = budgets.income(row, segment, flypaper);
        extraIncome = budgets.extraIncome(segment, flypaper);
        priceByFlypaper = budgets.priceByFlypaper(segment);
        incomeByFlypaper = budgets.incomeByFlypaper(segment);
        priceTerm = budgets.priceTerm(row, segment, flypaper);
        incomeTerm = budgets.incomeTerm(row, segment, flypaper);
    }

    /**
     * The line of another price through a segment's point at this quantity. Utility is stationary in the price that
     * supports a kink, so derivatives may hold that price still.
     */
    void setToPivot(DemandForm form, BudgetLine segment, double quantity, double newPrice) {
        double change = (newPrice - segment.price) * quantity;
        price = newPrice;
        income = segment.income + change;
        extraIncome = segment.extraIncome + change;
        priceByFlypaper = 0;
        incomeByFlypaper = segment.incomeByFlypaper - segment.priceByFlypaper * quantity;
        priceTerm = form.price(price);
        incomeTerm = form.income(income);
    }

    /** The line of another price and income. It has no derivatives. */
    void setTo(DemandForm form, double newPrice, double newIncome) {
        price = newPrice;
        income = newIncome;
        priceTerm = form.price(price);
        incomeTerm = form.income(income);
    }

    /** Adds to the income of a line of demand in levels. */
    void raise(double amount) {
        income += amount;
        extraIncome += amount;
        incomeTerm += amount;
    }

    /** Other spending at a quantity, in the terms of {@link #extraIncome}. */
    double extraSpending(double quantity) {
        return extraIncome - price * quantity;
    }

    /** Demand t, less the taste a. */
    double demand(Preferences preferences) {
        return preferences.price() * priceTerm + preferences.income() * incomeTerm;
    }

    double demandByFlypaper(DemandForm form, Preferences preferences) {
        return preferences.price() * form.priceSlope(price) * priceByFlypaper
                + preferences.income() * form.incomeSlope(income) * incomeByFlypaper;
    }
}

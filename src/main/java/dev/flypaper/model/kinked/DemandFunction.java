package dev.flypaper.model.kinked;

/** A {@link Demand} at some preferences, on one row at a time. One instance serves one thread. */
interface DemandFunction {
    default void moveTo(int row) {}

    /** Sets a line's terms from its price and income. */
    void setTerms(BudgetLine line);

    /** The derivative of t by P. */
    double byPrice(BudgetLine line);

    /** The derivative of t by M. */
    double byIncome(BudgetLine line);

    /** The derivative of t by P, when income changes so that a quantity stays affordable. Slutsky's condition is that it is not positive. */
    default double substitution(BudgetLine line, double quantity) {
        return byPrice(line) + quantity * byIncome(line);
    }

    default double byFlypaper(BudgetLine line) {
        return line.priceByFlypaper == 0 && line.incomeByFlypaper == 0
                ? 0
                : byPrice(line) * line.priceByFlypaper + byIncome(line) * line.incomeByFlypaper;
    }

    /** How far t rises with the price across a kink, which breaks the Slutsky condition if it is positive. */
    double riseWithPrice(BudgetLine before, BudgetLine after, double quantity);

    /** Whether demand has no value at a price of 0, so that prices near this line's keep their sign. */
    boolean keepsSign(BudgetLine line);

    /** Whether t is linear in P and M. */
    boolean isLinear();

    Indifference indifference();

    IndifferenceCurve curve();
}

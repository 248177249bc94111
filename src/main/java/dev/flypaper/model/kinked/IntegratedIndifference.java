package dev.flypaper.model.kinked;

/** Under written demand, the second line is better if it has more income than compensates for its price. */
final class IntegratedIndifference extends Indifference {
    private final Demand demand;
    private final CompensatedIncome path;
    private double surplus;

    IntegratedIndifference(WrittenFunction function) {
        super(function.terms.length);
        demand = function.demand;
        path = new CompensatedIncome(function);
    }

    @Override
    void compare(BudgetLine first, BudgetLine second, double at) {
        path.follow(first, second.price, at);
        surplus = second.income - path.income;
        double step = surplus / path.byTaste;
        // In logs the compensation is nearly linear in exp(a).
        taste = at + (demand.inLogs() ? Exponentials.inverse(1, step) : step);
        for (int k = 0; k < byEffects.length; k++) {
            byEffects[k] = -path.byEffects[k] / path.byTaste;
        }
        byFlypaper = (second.windfall(demand.quantity(at + second.demand))
                        - path.byStart * first.windfall(demand.quantity(at + first.demand)))
                / path.byTaste;
    }

    @Override
    boolean isExact() {
        return false;
    }

    @Override
    boolean prefersSecond(double at) {
        return surplus > 0;
    }

    @Override
    boolean failed() {
        return Double.isNaN(surplus);
    }
}

package dev.flypaper.model.kinked;

/** A named form at some preferences. */
record NamedFunction(DemandForm form, Preferences preferences) implements DemandFunction {
    @Override
    public void setTerms(BudgetLine line) {
        line.terms[0] = form.price(line.price);
        line.terms[1] = form.income(line.income);
    }

    @Override
    public double byPrice(BudgetLine line) {
        return form.logsPrice() ? preferences.price() / line.price : preferences.price();
    }

    @Override
    public double byIncome(BudgetLine line) {
        return form.logsIncome() ? preferences.income() / line.income : preferences.income();
    }

    /** The condition must hold on both sides. */
    @Override
    public double riseWithPrice(BudgetLine before, BudgetLine after, double quantity) {
        return Math.max(substitution(before, quantity), substitution(after, quantity))
                * Math.abs(after.price - before.price);
    }

    @Override
    public boolean keepsSign(BudgetLine line) {
        return form.logsPrice();
    }

    @Override
    public boolean isLinear() {
        return !form.logsPrice();
    }

    @Override
    public Indifference indifference() {
        return new ClosedFormIndifference(form, preferences);
    }

    @Override
    public IndifferenceCurve curve() {
        return new ClosedFormCurve(this);
    }
}

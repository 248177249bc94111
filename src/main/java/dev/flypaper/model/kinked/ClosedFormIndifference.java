package dev.flypaper.model.kinked;

/**
 * Compares the utilities of two budget lines under a named form.
 *
 * <p>Along an indifference curve dM/dP = q. Integrating that from the first line to the second shows that the second is
 * better when gain &gt; q₁·cost, where q₁ is demand on the first. With the {@link Exponentials} E₁ and E₂:
 *
 * <pre>
 * linear      gain = ΔM − β·ΔP²·E₂(δ·ΔP)              cost = ΔP·E₁(δ·ΔP)
 * semilog     gain = ΔM·E₁(−δ·ΔM)                     cost = ΔP·E₁(β·ΔP)
 * isoelastic  gain = M₁·Δln M·E₁((1 − δ)·Δln M)       cost = P₁·Δln |P|·E₁((1 + β)·Δln |P|)
 * </pre>
 *
 * <p>Nothing is divided by β, δ, 1 + β or 1 − δ, so these hold through their zeros. No exponential has a positive argument, so
 * they hold however far apart the prices are: the linear form takes the lines in the order that makes δ·ΔP negative, and the
 * others use ln E₁(x) = x + ln E₁(−x).
 */
final class ClosedFormIndifference extends Indifference {
    private final Exponentials ofPrice = new Exponentials();
    private final Exponentials ofIncome = new Exponentials();
    private final DemandForm form;
    private final Preferences preferences;
    private double priceRise;
    private double incomeRise;

    ClosedFormIndifference(DemandForm form, Preferences preferences) {
        super(2);
        this.form = form;
        this.preferences = preferences;
    }

    @Override
    void compare(BudgetLine first, BudgetLine second, double at) {
        priceRise = second.price - first.price;
        incomeRise = second.extraIncome - first.extraIncome;
        if (form.inLogs()) {
            compareLogs(first, second);
        } else if (preferences.income() * priceRise > 0) {
            compareLevels(second, first);
        } else {
            compareLevels(first, second);
        }
    }

    @Override
    boolean isExact() {
        return true;
    }

    /** A stronger taste favours the lower price. */
    @Override
    boolean prefersSecond(double at) {
        if (priceRise == 0) {
            return incomeRise > 0;
        }
        return priceRise < 0 ? at > taste : at < taste;
    }

    private void compareLevels(BudgetLine first, BudgetLine second) {
        double beta = preferences.price();
        double delta = preferences.income();
        double step = second.price - first.price;
        double incomeStep = second.extraIncome - first.extraIncome;
        Exponentials e = ofPrice.at(delta * step);
        double cost = step * e.first;
        double quantity = (incomeStep - beta * step * step * e.second) / cost;
        taste = quantity - first.demand;
        // E₁′ = E₁ − E₂ and E₂′ = E₂ − 2·E₃.
        byEffects[0] = -step * e.second / e.first - first.terms[0];
        byEffects[1] = -step * (beta * step * (e.second - 2 * e.third) + quantity * (e.first - e.second)) / e.first
                - first.terms[1];
        double secondQuantity = quantity + beta * step + delta * incomeStep;
        byFlypaper = (second.windfall(secondQuantity) - e.exponential * first.windfall(quantity)) / cost;
    }

    private void compareLogs(BudgetLine first, BudgetLine second) {
        double step = form.logsPrice() ? logRatio(priceRise, first.price, second.price) : priceRise;
        double incomeStep = form.logsIncome() ? logRatio(incomeRise, first.income, second.income) : incomeRise;
        double x = ((form.logsPrice() ? 1 : 0) + preferences.price()) * step;
        double y = ((form.logsIncome() ? 1 : 0) - preferences.income()) * incomeStep;
        ofPrice.at(-Math.abs(x));
        ofIncome.at(-Math.abs(y));
        // Each of these lacks its factor exp(x) or exp(y), where that is above 1.
        double gain = (form.logsIncome() ? first.income : 1) * incomeStep * ofIncome.first;
        double cost = (form.logsPrice() ? first.price : 1) * step * ofPrice.first;
        taste = Math.log(Math.max(0, gain / cost)) + Math.max(0, y) - Math.max(0, x) - first.demand;
        byEffects[0] = -step * logSlope(ofPrice, x) - first.terms[0];
        byEffects[1] = -incomeStep * logSlope(ofIncome, y) - first.terms[1];
        double laterIncome = second.incomeByFlypaper * (form.logsIncome() ? first.income / second.income : 1);
        double laterPrice = second.priceByFlypaper * (form.logsPrice() ? first.price / second.price : 1);
        byFlypaper = rise(ofIncome, y, first.incomeByFlypaper, laterIncome) / gain
                - rise(ofPrice, x, first.priceByFlypaper, laterPrice) / cost;
    }

    /** The derivative of ln E₁ at x, from the values at −|x|. */
    private static double logSlope(Exponentials e, double x) {
        return x > 0 ? e.second / e.first : 1 - e.second / e.first;
    }

    /** exp(x)·later − earlier, over exp(x) where that is above 1. */
    private static double rise(Exponentials e, double x, double earlier, double later) {
        return x > 0 ? later - e.exponential * earlier : e.exponential * later - earlier;
    }

    /** ln(to/from), which keeps the digits of a small difference. */
    private static double logRatio(double difference, double from, double to) {
        return Math.abs(difference) < 0.5 * Math.abs(from)
                ? Exponentials.inverse(1, difference / from)
                : Math.log(to / from);
    }
}

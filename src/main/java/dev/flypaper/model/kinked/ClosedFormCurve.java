package dev.flypaper.model.kinked;

/** Solves the equations of {@link ClosedFormIndifference} for the income that compensates a price. */
final class ClosedFormCurve extends IndifferenceCurve {
    private final DemandForm form;
    private final Preferences preferences;
    private final Exponentials exponentials = new Exponentials();

    ClosedFormCurve(NamedFunction function) {
        super(function.form(), function, function.preferences());
        form = function.form();
        preferences = function.preferences();
    }

    @Override
    double compensated(double price) {
        double step = form.price(price) - origin.terms[0];
        if (!form.inLogs()) {
            return origin.income
                    + step * (quantity + effect * step * exponentials.at(preferences.income() * step).second);
        }
        double rate = (form.logsPrice() ? 1 : 0) + preferences.price();
        double cost = quantity * (form.logsPrice() ? origin.price : 1) * step * exponentials.at(rate * step).first;
        return form.logsIncome()
                ? origin.income * Math.exp(Exponentials.inverse(1 - preferences.income(), cost / origin.income))
                : origin.income + Exponentials.inverse(-preferences.income(), cost);
    }

    /** Along the curve, β + δ·q grows like exp(δ·P) in the linear form, and like exp(δ·M) in the semilog. */
    @Override
    double height(double at) {
        if (form.logsPrice()) {
            return super.height(at);
        }
        double step = Exponentials.inverse(preferences.income(), (at - quantity) / effect);
        if (!form.inLogs()) {
            return compensated(origin.price + step) - (origin.price + step) * at;
        }
        double gain = step * exponentials.at(-preferences.income() * step).first;
        return origin.income + step - (origin.price + Exponentials.inverse(preferences.price(), gain / quantity)) * at;
    }
}

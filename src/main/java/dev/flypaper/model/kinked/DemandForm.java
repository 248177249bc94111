package dev.flypaper.model.kinked;

import dev.flypaper.model.Settings;
import java.util.List;
import java.util.Locale;

/** A functional form of demand on a segment: t = a + β·price(P) + δ·income(M), where t is q or ln q. */
enum DemandForm {
    LINEAR,
    SEMILOG,
    ISOELASTIC,
    /** The isoelastic form with δ held at 0. Its utility is linear in income, so it takes no logarithm of that. */
    QUASILINEAR;

    /** Those that a job can name. */
    static final List<DemandForm> NAMED = List.of(LINEAR, SEMILOG, ISOELASTIC);

    static DemandForm read(Settings model) {
        List<String> labels = NAMED.stream().map(DemandForm::label).toList();
        return NAMED.get(labels.indexOf(model.choice("form", labels)));
    }

    String label() {
        return (this == QUASILINEAR ? ISOELASTIC : this).name().toLowerCase(Locale.ROOT);
    }

    boolean inLogs() {
        return this != LINEAR;
    }

    boolean logsPrice() {
        return this == ISOELASTIC || this == QUASILINEAR;
    }

    boolean logsIncome() {
        return this == ISOELASTIC;
    }

    double outcome(double quantity) {
        return inLogs() ? Math.log(quantity) : quantity;
    }

    double quantity(double outcome) {
        return inLogs() ? Math.exp(outcome) : outcome;
    }

    double price(double price) {
        return logsPrice() ? Math.log(Math.abs(price)) : price;
    }

    double income(double income) {
        return logsIncome() ? Math.log(income) : income;
    }

    /** The derivative of {@link #price}. */
    double priceSlope(double price) {
        return logsPrice() ? 1 / price : 1;
    }

    /** The derivative of {@link #income}. */
    double incomeSlope(double income) {
        return logsIncome() ? 1 / income : 1;
    }

    /** The derivative of t by the price, when income changes so that a quantity stays affordable. Slutsky's condition is that it is not positive. */
    double substitution(Preferences preferences, double price, double income, double quantity) {
        return preferences.price() * priceSlope(price) + preferences.income() * incomeSlope(income) * quantity;
    }
}

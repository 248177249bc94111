package dev.flypaper.model.kinked;

import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import java.util.List;
import java.util.Locale;

/** The named forms, which have closed forms of utility: t = a + β·price(P) + δ·income(M). */
enum DemandForm implements Demand {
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

    @Override
    public String label() {
        return (this == QUASILINEAR ? ISOELASTIC : this).name().toLowerCase(Locale.ROOT);
    }

    @Override
    public String levels() {
        return "form = linear";
    }

    @Override
    public boolean inLogs() {
        return this != LINEAR;
    }

    @Override
    public List<String> parameters() {
        return List.of(Preferences.PRICE, Preferences.INCOME);
    }

    @Override
    public List<Variable> variables() {
        return List.of();
    }

    @Override
    public DemandFunction at(Preferences preferences, double[][] columns) {
        return new NamedFunction(this, preferences);
    }

    boolean logsPrice() {
        return this == ISOELASTIC || this == QUASILINEAR;
    }

    boolean logsIncome() {
        return this == ISOELASTIC;
    }

    double price(double price) {
        return logsPrice() ? Math.log(Math.abs(price)) : price;
    }

    double income(double income) {
        return logsIncome() ? Math.log(income) : income;
    }
}

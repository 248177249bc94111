package dev.flypaper.model.kinked;

import dev.flypaper.model.Samples;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rows whose brackets rise and fall at random, so that segments and kinks are skipped, with outcomes drawn from the
 * model. {@link #spending} restates each budget from its definition.
 */
record RandomBudgets(Kind kind, DemandForm form, Extra extra, String model, ModelFrame frame, double[] parameters) {
    private static final int BRACKETS = 5;

    /** The three kinds of budget. */
    enum Kind {
        TARIFF,
        GRANTS,
        TAX
    }

    /** What the budgets have beside kinks. Each includes those before it, except that a corner may have no jumps. */
    enum Extra {
        NONE,
        JUMPS,
        CORNER,
        ENTRY_COST
    }

    static Stream<RandomBudgets> all(int rows) {
        return Arrays.stream(Kind.values())
                .flatMap(kind -> DemandForm.NAMED.stream()
                        .flatMap(form -> Arrays.stream(Extra.values())
                                .filter(extra -> !form.inLogs() || extra.compareTo(Extra.CORNER) < 0)
                                .map(extra -> of(kind, form, extra, rows))));
    }

    static RandomBudgets of(Kind kind, DemandForm form, int rows) {
        return of(kind, form, Extra.NONE, rows);
    }

    static RandomBudgets of(Kind kind, DemandForm form, Extra extra, int rows) {
        RandomStream random = new RandomStream(RandomStream.key(kind + " " + form));
        Samples samples = new Samples(rows)
                .number("q", row -> Fixtures.between(random, 10, 40))
                .number("x", row -> random.normal())
                .number("income", row -> Fixtures.between(random, 2000, 5000))
                .number("cost", row -> Fixtures.between(random, 2, 4))
                .number("lump", row -> row % 3 == 0 ? Fixtures.between(random, 0, 20) : 0)
                .number("offered", row -> row % 4 == 0 ? 0 : 1)
                .number("open", row -> Fixtures.between(random, 0.2, 0.6))
                .number("deduction", row -> 0);
        double[] from = new double[rows];
        for (int j = 0; j < BRACKETS; j++) {
            samples.number("from" + j, from.clone());
            // Some brackets have no length, and some repeat the rate before them.
            Arrays.setAll(from, row -> from[row] + (row % 7 == 0 ? 0 : Fixtures.between(random, 1, 14)));
            samples.number("rate" + j, row -> row % 11 == 0 ? 0.5 : Fixtures.between(random, 0.05, 0.75));
        }
        ModelFrame plain = samples.frame();
        for (int j = 0; j < BRACKETS; j++) {
            samples.number("price" + j, Matrices.scaled(5, plain.numbers("rate" + j)));
            samples.number("threshold" + j, Matrices.plus(Matrices.filled(rows, 90), 3, plain.numbers("from" + j)));
        }
        samples.number("deduction", row -> plain.numbers("income")[row] - Fixtures.between(random, 70, 110));
        for (int j = 0; j < BRACKETS; j++) {
            // Some jumps are so large that a whole stretch is dominated. Every fifth row has none, and only rising
            // prices.
            samples.number(
                    "jump" + j,
                    row -> extra == Extra.NONE || row % 5 == 0 || random.uniform() < 0.4
                            ? 0
                            : random.normal() * (row % 6 == 1 ? 30 : 2));
            double rate = kind == Kind.GRANTS ? 0.7 - 0.1 * j : 0.1 + 0.1 * j;
            double[] rates = plain.numbers("rate" + j).clone();
            Arrays.setAll(rates, row -> extra != Extra.NONE && row % 5 == 0 ? rate : rates[row]);
            samples.number("rate" + j, rates).number("price" + j, Matrices.scaled(5, rates));
        }
        ModelFrame taxed = samples.frame();
        samples.number("entry", row -> extra == Extra.ENTRY_COST && row % 8 > 0 ? Fixtures.between(random, 0, 12) : 0)
                .number("benefit", row -> extra == Extra.NONE || row % 5 == 0 ? 0 : Fixtures.between(random, 1, 6))
                // On even rows the benefit ends where a bracket of the tax begins.
                .number(
                        "cliff",
                        row -> row % 2 == 0
                                ? taxed.numbers("threshold3")[row]
                                        - taxed.numbers("income")[row]
                                        + taxed.numbers("deduction")[row]
                                : Fixtures.between(random, 20, 90));
        String budget =
                (extra == Extra.CORNER ? "corner = true, " : extra == Extra.ENTRY_COST ? "entry-cost = entry, " : "")
                        + switch (kind) {
                            case TARIFF -> "tariff = " + brackets("from", "price = price");
                            case GRANTS ->
                                "unit-cost = cost, grants = [{ lump-sum = lump, brackets = "
                                        + brackets("from", "rate = rate")
                                        + " }, { when = offered, brackets = [{ from = 3, rate = open }] }]";
                            case TAX ->
                                "wage = cost, taxes = [{ deduction = deduction, brackets = "
                                        + brackets("threshold", "rate = rate")
                                        + " }, { when = offered, on = earnings, lump-sum = rebate, brackets = [{ from = cliff, rate = 0, jump = benefit }] }]";
                        };
        samples.number("rebate", Matrices.scaled(-1, samples.frame().numbers("benefit")));
        String model = "type = kinked-budget, outcome = q, x = [x], form = " + form.label() + ", flypaper = "
                + (kind == Kind.GRANTS) + "\nbudget { income = income, " + budget + " }\n";
        boolean tax = kind == Kind.TAX;
        DoubleStream.Builder values = DoubleStream.builder();
        Arrays.stream(
                        switch (form) {
                            case LINEAR ->
                                new double[] {
                                    (tax ? 10 : 30) - (extra.compareTo(Extra.CORNER) < 0 ? 0 : 18), 2, -6, 0.002
                                };
                            case SEMILOG -> new double[] {tax ? 2.4 : 3.4, 0.1, -0.25, 7e-5};
                            case ISOELASTIC, QUASILINEAR ->
                                tax ? new double[] {5.2, 0.1, 0.5, -0.3} : new double[] {0.9, 0.1, -0.5, 0.3};
                        })
                .forEach(values::add);
        if (kind == Kind.GRANTS) {
            values.add(1.2);
        }
        double[] parameters = values.add(form.inLogs() ? 0.35 : 8)
                .add(form.inLogs() ? 0.08 : 1.5)
                .build()
                .toArray();
        return new RandomBudgets(
                kind, form, extra, model, Fixtures.simulate(model, samples.frame(), parameters, 3), parameters);
    }

    private static String brackets(String from, String rate) {
        return IntStream.range(0, BRACKETS)
                .mapToObj(j -> "{ from = " + from + j + ", " + rate + j + ", jump = jump" + j + " }")
                .collect(Collectors.joining(", ", "[", "]"));
    }

    ParameterIndex layout() {
        return new ParameterIndex(List.of("x"), DemandForm.LINEAR.parameters(), kind == Kind.GRANTS);
    }

    Preferences preferences() {
        return layout().read(parameters);
    }

    KinkedBlock block() {
        return Fixtures.likelihood(model, frame).prepare(frame);
    }

    /** The same rows with one parameter changed. */
    RandomBudgets with(int parameter, double value) {
        double[] changed = parameters.clone();
        changed[parameter] = value;
        return new RandomBudgets(kind, form, extra, model, frame, changed);
    }

    /** The same budgets, with no jumps, above a corner that many rows choose. */
    RandomBudgets withCorner() {
        String cornered = model.replace("budget {", "budget { corner = true,");
        double[] lower = with(0, parameters[0] - 18).parameters();
        return new RandomBudgets(
                kind,
                form,
                Extra.CORNER,
                cornered,
                Fixtures.simulate(cornered, frame.withNumbers("q", frame.numbers("income")), lower, 3),
                lower);
    }

    boolean hasCorner() {
        return extra.compareTo(Extra.CORNER) >= 0;
    }

    /** At a jump it is either side's. */
    double spending(int row, double quantity) {
        double income = value("income", row) - (quantity > 0 ? value("entry", row) : 0);
        return switch (kind) {
            case TARIFF -> income - payment(row, quantity);
            case TAX -> income + value("cost", row) * quantity - payment(row, quantity);
            case GRANTS ->
                income - value("cost", row) * quantity + preferences().flypaper() * payment(row, quantity);
        };
    }

    /** The quantities at which a bracket begins. */
    DoubleStream thresholds(int row) {
        double unearned = value("income", row) - value("deduction", row);
        return DoubleStream.concat(
                DoubleStream.of(value("cliff", row) / value("cost", row)),
                IntStream.range(0, BRACKETS)
                        .mapToDouble(j -> kind == Kind.TAX
                                ? (value("threshold" + j, row) - unearned) / value("cost", row)
                                : value("from" + j, row)));
    }

    /** Below 0, the first segment goes on. */
    double payment(int row, double quantity) {
        if (quantity < 0) {
            return payment(row, 0) + quantity * (payment(row, 1e-4) - payment(row, 0)) / 1e-4;
        }
        double cost = value("cost", row);
        return switch (kind) {
            case TARIFF -> accumulated("from", "price", 1, row, quantity);
            case TAX ->
                accumulated(
                                "threshold",
                                "rate",
                                1,
                                row,
                                value("income", row) + cost * quantity - value("deduction", row))
                        - (cost * quantity < value("cliff", row) ? value("offered", row) * value("benefit", row) : 0);
            case GRANTS -> {
                double first = value("lump", row) + accumulated("from", "rate", cost, row, quantity);
                yield value("offered", row) == 0
                        ? first
                        : Math.max(first, cost * value("open", row) * Math.max(0, quantity - 3));
            }
        };
    }

    private double accumulated(String from, String rate, double cost, int row, double amount) {
        double sum = 0;
        for (int j = 0; j < BRACKETS; j++) {
            double top = j + 1 < BRACKETS ? Math.min(amount, value(from + (j + 1), row)) : amount;
            sum += cost * value(rate + j, row) * Math.max(0, top - value(from + j, row))
                    + (amount >= value(from + j, row) ? value("jump" + j, row) : 0);
        }
        return sum;
    }

    private double value(String column, int row) {
        return frame.numbers(column)[row];
    }

    @Override
    public String toString() {
        return kind + " " + form + " " + extra + " " + Arrays.toString(parameters);
    }
}

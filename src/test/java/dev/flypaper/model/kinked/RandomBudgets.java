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
record RandomBudgets(Kind kind, DemandForm form, String model, ModelFrame frame, double[] parameters) {
    private static final int BRACKETS = 5;

    /** The three kinds of budget. */
    enum Kind {
        TARIFF,
        GRANTS,
        TAX
    }

    static Stream<RandomBudgets> all(int rows) {
        return Arrays.stream(Kind.values())
                .flatMap(kind -> Arrays.stream(DemandForm.values()).map(form -> of(kind, form, rows)));
    }

    static RandomBudgets of(Kind kind, DemandForm form, int rows) {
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
        String budget = switch (kind) {
            case TARIFF -> "tariff = " + brackets("from", "price = price");
            case GRANTS ->
                "unit-cost = cost, grants = [{ lump-sum = lump, brackets = " + brackets("from", "rate = rate")
                        + " }, { when = offered, brackets = [{ from = 3, rate = open }] }]";
            case TAX -> "wage = cost, deduction = deduction, tax = " + brackets("threshold", "rate = rate");
        };
        String model = "type = kinked-budget, outcome = q, x = [x], form = " + form.label() + ", flypaper = "
                + (kind == Kind.GRANTS) + "\nbudget { income = income, " + budget + " }\n";
        boolean tax = kind == Kind.TAX;
        DoubleStream.Builder values = DoubleStream.builder();
        Arrays.stream(
                        switch (form) {
                            case LINEAR -> new double[] {tax ? 10 : 30, 2, -6, 0.002};
                            case SEMILOG -> new double[] {tax ? 2.4 : 3.4, 0.1, -0.25, 7e-5};
                            case ISOELASTIC ->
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
                kind, form, model, Fixtures.simulate(model, samples.frame(), parameters, 3), parameters);
    }

    private static String brackets(String from, String rate) {
        return IntStream.range(0, BRACKETS)
                .mapToObj(j -> "{ from = " + from + j + ", " + rate + j + " }")
                .collect(Collectors.joining(", ", "[", "]"));
    }

    ParameterIndex layout() {
        return new ParameterIndex(List.of("x"), kind == Kind.GRANTS);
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
        return new RandomBudgets(kind, form, model, frame, changed);
    }

    double spending(int row, double quantity) {
        double income = value("income", row);
        double cost = value("cost", row);
        return switch (kind) {
            case TARIFF -> income - accumulated("from", "price", row, quantity);
            case TAX ->
                income
                        + cost * quantity
                        - accumulated("threshold", "rate", row, income + cost * quantity - value("deduction", row));
            case GRANTS -> {
                double first = value("lump", row) + cost * accumulated("from", "rate", row, quantity);
                double second = value("offered", row) * cost * value("open", row) * Math.max(0, quantity - 3);
                yield income - cost * quantity + preferences().flypaper() * Math.max(first, second);
            }
        };
    }

    private double accumulated(String from, String rate, int row, double amount) {
        double sum = 0;
        for (int j = 0; j < BRACKETS; j++) {
            double top = j + 1 < BRACKETS ? Math.min(amount, value(from + (j + 1), row)) : amount;
            sum += value(rate + j, row) * Math.max(0, top - value(from + j, row));
        }
        return sum;
    }

    private double value(String column, int row) {
        return frame.numbers(column)[row];
    }

    @Override
    public String toString() {
        return kind + " " + form + " " + Arrays.toString(parameters);
    }
}

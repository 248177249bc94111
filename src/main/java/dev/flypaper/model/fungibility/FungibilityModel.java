package dev.flypaper.model.fungibility;

import dev.flypaper.api.InputException;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Formulas;
import dev.flypaper.model.Frame;
import dev.flypaper.model.Model;
import dev.flypaper.model.Needs;
import dev.flypaper.model.Regressors;
import dev.flypaper.model.Rows;
import dev.flypaper.model.Schema;
import dev.flypaper.model.Scheme;
import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.model.Words;
import dev.flypaper.model.squares.Basis;
import dev.flypaper.model.squares.Checks;
import dev.flypaper.model.squares.Lists;
import dev.flypaper.numeric.Triangle;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The {@code fungibility} model. */
public final class FungibilityModel implements Model {
    private static final String ADVICE = "Remove or replace it.";

    private final Inputs inputs;

    private FungibilityModel(Inputs inputs) {
        this.inputs = inputs;
    }

    public static FungibilityModel read(Settings model) {
        model.allow("type", "resources", "sectors", "x", "instruments", "price-effects");
        List<Sector> sectors =
                model.blocks("sectors").stream().map(Sector::read).toList();
        List<String> names = sectors.stream().map(Sector::name).toList();
        if (sectors.isEmpty()) {
            throw model.fault("sectors", "is required: list each as { name, own, grant }.");
        }
        if (Set.copyOf(names).size() < names.size()) {
            throw model.fault("sectors", "has two of the same name: " + Words.list(names) + ". Give each its own.");
        }
        List<String> priced = model.distinctTexts("price-effects");
        for (String name : priced) {
            if (!names.contains(name)) {
                throw model.fault(
                        "price-effects", "lists '" + name + "', which is not a sector." + Words.choices(name, names));
            }
        }
        List<Variable> instruments = Variable.each(Variable.Kind.REGRESSOR, model, "instruments");
        if (instruments.isEmpty() && !priced.isEmpty()) {
            throw model.fault("instruments", "is empty: too few instruments. Each price effect needs one.");
        }
        Inputs inputs = new Inputs(
                Variable.of(Variable.Kind.NUMBER, model, "resources"),
                sectors,
                sectors.stream()
                        .filter(sector -> priced.contains(sector.name()))
                        .toList(),
                Variable.each(Variable.Kind.REGRESSOR, model, "x"),
                // Model I has no use for them, but a grid over the models names them once for all.
                priced.isEmpty() ? List.of() : instruments);
        Checks.requireOneRole(inputs.variables());
        return new FungibilityModel(inputs);
    }

    @Override
    public Needs needs() {
        return new Needs(inputs.variables(), List.of());
    }

    @Override
    public Optional<Scheme> redrawScheme() {
        return Optional.empty();
    }

    @Override
    public Estimator<?> bind(Schema schema, Rows<Frame> rows, Formulas formulas) {
        Regressors.requireVariedFactors(schema, Variable.expressions(Lists.join(inputs.x(), inputs.instruments())));
        Stages stages = Stages.of(inputs, schema);
        if (stages.instruments().size() < inputs.priced().size()) {
            throw new InputException("There are too few instruments: "
                    + Words.count(stages.instruments().size(), "instrument") + " for "
                    + Words.count(inputs.priced().size(), "price effect") + ". Each needs one in model.instruments.");
        }
        inputs.priced().forEach(sector -> requireSpending(rows, sector));
        List<String> terms = Checks.distinctTerms(Lists.join(stages.coefficientNames(), Recovery.names(inputs)));
        Checks.requireRows(rows, Math.max(stages.known(), stages.equations().size()) + 1);
        Rows<double[][]> columns = rows.map((frame, weights) -> stages.firstColumns(frame));
        Triangle first = Basis.decompose(columns);
        double[][] ratios = Checks.onSample(() -> stages.fitRatios(first), ADVICE);
        Triangle second = Basis.decompose(columns.map((block, weights) -> stages.secondColumns(block, ratios)));
        Checks.onSample(() -> stages.equations().solve(second), ADVICE);
        return new FungibilityEstimator(stages, new Basis(first), new Basis(second), terms);
    }

    private static void requireSpending(Rows<Frame> rows, Sector sector) {
        Checks.rowsWhere(rows, (frame, row) -> !(sector.total(frame, row) > 0)).ifPresent(where -> {
            throw new InputException("The sector '" + sector.name() + "' has no matching ratio on " + where
                    + ", where own spending plus the grant is zero or negative. Correct the data, or leave such rows"
                    + " out with data.where.");
        });
    }
}

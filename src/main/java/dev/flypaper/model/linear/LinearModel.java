package dev.flypaper.model.linear;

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
import dev.flypaper.model.squares.Column;
import dev.flypaper.model.squares.Equations;
import dev.flypaper.model.squares.Lists;
import dev.flypaper.numeric.Triangle;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** The {@code linear} model: least squares, or two-stage least squares with x among the instruments. */
public record LinearModel(Variable response, List<Variable> x, List<Variable> endogenous, List<Variable> instruments)
        implements Model, Serializable {

    public static LinearModel read(Settings model) {
        model.allow("type", "outcome", "x", "endogenous", "instruments");
        LinearModel linear = new LinearModel(
                Variable.of(Variable.Kind.NUMBER, model, "outcome"),
                Variable.each(Variable.Kind.REGRESSOR, model, "x"),
                Variable.each(Variable.Kind.REGRESSOR, model, "endogenous"),
                Variable.each(Variable.Kind.REGRESSOR, model, "instruments"));
        Checks.requireOneRole(linear.needs().variables());
        if (linear.endogenous.isEmpty() && !linear.instruments.isEmpty()) {
            throw model.fault(
                    "instruments",
                    "has nothing to instrument. List a regressor in " + model.pathOf("endogenous")
                            + ", or leave the instruments out.");
        }
        if (linear.instruments.isEmpty() && !linear.endogenous.isEmpty()) {
            throw model.fault("instruments", "is empty: too few instruments. Each endogenous regressor needs one.");
        }
        return linear;
    }

    @Override
    public Needs needs() {
        return new Needs(Lists.join(List.of(response), x, instruments, endogenous), List.of());
    }

    @Override
    public Optional<Scheme> redrawScheme() {
        return endogenous.isEmpty() ? Optional.of(Scheme.WILD) : Optional.empty();
    }

    @Override
    public Estimator<?> bind(Schema schema, Rows<Frame> rows, Formulas formulas) {
        Regressors.requireVariedFactors(schema, regressors());
        Equations equations = new Equations(
                Column.regressors(schema.names(Variable.expressions(x))),
                Column.each("instrument", schema.names(Variable.expressions(instruments))),
                Column.each("endogenous regressor", schema.names(Variable.expressions(endogenous))),
                1);
        if (equations.instruments().size() < equations.endogenous().size()) {
            throw new InputException("There are too few instruments: "
                    + Words.count(equations.instruments().size(), "instrument") + " for "
                    + Words.count(equations.endogenous().size(), "endogenous regressor") + " ("
                    + Words.list(Column.names(equations.endogenous())) + "). Each needs one in model.instruments.");
        }
        List<String> terms = Checks.distinctTerms(Column.names(equations.regressors()));
        Checks.requireRows(rows, equations.known() + 1);
        Triangle sample = Basis.decompose(rows.map((frame, weights) -> columns(frame)));
        Checks.onSample(() -> equations.solve(sample), "Remove or replace it.");
        return new LinearEstimator(this, equations, new Basis(sample), terms);
    }

    /** In the order of {@link Equations}. */
    double[][] columns(Frame frame) {
        return Lists.join(
                Regressors.withConstant(frame.design(regressors()), frame.size()),
                new double[][] {frame.numbers(response.expression())});
    }

    private List<String> regressors() {
        return Variable.expressions(Lists.join(x, instruments, endogenous));
    }
}

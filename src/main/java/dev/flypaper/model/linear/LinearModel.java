package dev.flypaper.model.linear;

import dev.flypaper.api.InputException;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.design.Regressors;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.ModelType;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.IvSystem;
import dev.flypaper.model.leastsquares.NamedColumn;
import dev.flypaper.model.leastsquares.PreconditionedCholeskyQr;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** The {@code linear} model: least squares, or two-stage least squares with x among the instruments. */
public record LinearModel(Variable response, List<Variable> x, List<Variable> endogenous, List<Variable> instruments)
        implements ModelSpec, Serializable {
    public static final ModelType TYPE =
            new ModelType("linear", List.of("outcome", "x", "endogenous", "instruments"), LinearModel::read);

    private static LinearModel read(Settings model) {
        LinearModel linear = new LinearModel(
                Variable.of(Variable.Kind.NUMBER, model, "outcome"),
                Variable.each(Variable.Kind.REGRESSOR, model, "x"),
                Variable.each(Variable.Kind.REGRESSOR, model, "endogenous"),
                Variable.each(Variable.Kind.REGRESSOR, model, "instruments"));
        SampleChecks.requireOneRole(linear.needs().variables());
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
    public DataRequirements needs() {
        return new DataRequirements(Concat.join(List.of(response), x, instruments, endogenous), List.of());
    }

    @Override
    public List<Variable> outcomes() {
        return List.of(response);
    }

    @Override
    public Optional<ResamplingScheme> redrawScheme() {
        return endogenous.isEmpty() ? Optional.of(ResamplingScheme.WILD) : Optional.empty();
    }

    @Override
    public Estimator<?> bind(Schema schema, WeightedSample<ModelFrame> rows, RegressorDerivatives formulas) {
        Regressors.requireVariedFactors(schema, regressors());
        IvSystem equations = new IvSystem(
                NamedColumn.regressors(schema.names(Variable.expressions(x))),
                NamedColumn.each("instrument", schema.names(Variable.expressions(instruments))),
                NamedColumn.each("endogenous regressor", schema.names(Variable.expressions(endogenous))),
                1);
        if (equations.instruments().size() < equations.endogenous().size()) {
            throw new InputException("There are too few instruments: "
                    + MessageText.count(equations.instruments().size(), "instrument") + " for "
                    + MessageText.count(equations.endogenous().size(), "endogenous regressor") + " ("
                    + MessageText.list(NamedColumn.names(equations.endogenous()))
                    + "). Each needs one in model.instruments.");
        }
        List<String> terms = SampleChecks.distinctTerms(NamedColumn.names(equations.regressors()));
        SampleChecks.requireRows(rows, equations.known() + 1);
        QrFactor sample = PreconditionedCholeskyQr.decompose(rows.map((frame, weights) -> columns(frame)));
        SampleChecks.onSample(() -> equations.solve(sample), "Remove or replace it.");
        return new LinearEstimator(this, equations, new PreconditionedCholeskyQr(sample), terms);
    }

    /** In the order of {@link IvSystem}. */
    double[][] columns(ModelFrame frame) {
        return Concat.join(
                Regressors.withConstant(frame.design(regressors()), frame.size()),
                new double[][] {frame.numbers(response.expression())});
    }

    private List<String> regressors() {
        return Variable.expressions(Concat.join(x, instruments, endogenous));
    }
}

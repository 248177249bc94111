package dev.flypaper.model.linear;

import dev.flypaper.design.Design;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.ModelType;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.IvSystem;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.numeric.Concat;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.util.List;
import java.util.Optional;

/** The {@code linear} model: least squares, or two-stage least squares with x among the instruments. */
public record LinearModel(Variable response, List<Variable> x, List<Variable> endogenous, List<Variable> instruments)
        implements ModelSpec {
    public static final ModelType TYPE =
            new ModelType("linear", List.of("outcome", "x", "endogenous", "instruments"), LinearModel::read);

    private static LinearModel read(Settings model) {
        LinearModel linear = new LinearModel(
                Variable.number(model, "outcome"),
                Variable.regressors(model, "x"),
                Variable.regressors(model, "endogenous"),
                Variable.regressors(model, "instruments"));
        SampleChecks.requireOneRole(linear.needs().variables());
        if (linear.endogenous.isEmpty() && !linear.instruments.isEmpty()) {
            throw model.fault(
                    "instruments",
                    "has nothing to instrument. List a regressor in model.endogenous, or leave the instruments out.");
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
    public Optional<ResamplingScheme> redrawScheme() {
        return endogenous.isEmpty() ? Optional.of(ResamplingScheme.WILD) : Optional.empty();
    }

    @Override
    public Estimator<?> bind(Schema schema, WeightedSample<ModelFrame> rows, RegressorDerivatives derivatives) {
        Design exogenous = Design.of(schema, Variable.expressions(x));
        Design excluded = Design.of(schema, Variable.expressions(instruments));
        Design instrumented = Design.of(schema, Variable.expressions(endogenous));
        SampleChecks.requireInstruments(excluded.width(), "endogenous regressor", instrumented.names());
        SampleChecks.requireRows(rows, exogenous.width() + excluded.width() + 2);
        List<NamedColumn> regressors = NamedColumn.regressors(exogenous.names());
        List<String> terms =
                SampleChecks.distinctTerms(Concat.join(NamedColumn.names(regressors), instrumented.names()));
        AbsorbedFactor absorbed = AbsorbedFactor.widest(exogenous, schema).orElse(null);
        IvSystem equation = new IvSystem(
                absorbed == null ? regressors : absorbed.others(regressors),
                NamedColumn.each("instrument", excluded.names()),
                NamedColumn.each("endogenous regressor", instrumented.names()),
                1,
                absorbed == null ? 0 : absorbed.dummies());
        Design all = exogenous.then(excluded).then(instrumented);
        return SampleChecks.onSample(
                () -> LinearEstimator.of(all, response.expression(), equation, absorbed, terms, rows),
                "Remove or replace it.");
    }
}

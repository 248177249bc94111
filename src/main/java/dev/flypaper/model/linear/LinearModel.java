package dev.flypaper.model.linear;

import dev.flypaper.design.Absorption;
import dev.flypaper.design.Design;
import dev.flypaper.design.MarginalEffects;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.design.RedundantColumn;
import dev.flypaper.design.Regressor;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.ModelType;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.Settings;
import dev.flypaper.model.TermRole;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.Controls;
import dev.flypaper.model.leastsquares.IvSystem;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.model.leastsquares.WithoutConstants;
import dev.flypaper.numeric.Concat;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** The {@code linear} model: least squares, or two-stage least squares with x among the instruments. */
public record LinearModel(
        Variable response,
        Controls controls,
        List<Variable> endogenous,
        List<Variable> instruments,
        boolean marginalEffects)
        implements ModelSpec {
    public static final ModelType TYPE = new ModelType(
            "linear",
            List.of("outcome", "x", "absorb", "endogenous", "instruments", "marginal-effects"),
            LinearModel::read);

    private static LinearModel read(Settings model) {
        LinearModel linear = new LinearModel(
                Variable.number(model, "outcome"),
                Controls.read(model),
                Variable.regressors(model, "endogenous"),
                Variable.regressors(model, "instruments"),
                model.flag("marginal-effects"));
        SampleChecks.requireOneRole(linear.variables());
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
        DataRequirements plain = controls.needs(
                variables(), marginalEffects ? Variable.expressions(Concat.join(controls.x(), endogenous)) : List.of());
        return new DataRequirements(plain.variables(), plain.differentiated(), marginalEffects, plain.absorbable());
    }

    @Override
    public boolean simulates() {
        return true;
    }

    @Override
    public TermRole role(String term) {
        return Variable.expressions(endogenous).contains(term) ? TermRole.HEADLINE : TermRole.ofPlain(term);
    }

    private List<Variable> variables() {
        return Concat.join(List.of(response), controls.x(), instruments, endogenous);
    }

    @Override
    public List<String> prefixes(String key) {
        return key.endsWith("instruments") ? List.of() : List.of("");
    }

    @Override
    public boolean isRegression() {
        return endogenous.isEmpty();
    }

    @Override
    public boolean hasAndersonRubin() {
        return endogenous.size() == 1;
    }

    /** A wide factor that is judged first can be absorbed to do so, which spares its dummies' cross-products. */
    @Override
    public List<RedundantColumn> redundant(Schema schema, WeightedSample<ModelFrame> rows) {
        Design x = controls.design(schema);
        String first = x.regressors().stream()
                .filter(Regressor::isFactor)
                .map(Regressor::expression)
                .findFirst()
                .orElse("");
        boolean wide = controls.absorbed(schema).isEmpty()
                && AbsorbedFactor.widest(x, schema)
                        .filter(factor -> factor.expression().equals(first))
                        .isPresent();
        Map<Boolean, List<Variable>> absorbed = controls.x().stream()
                .collect(Collectors.partitioningBy(entry -> entry.expression().equals(first)));
        return (wide
                        ? new Controls(
                                Objects.requireNonNull(absorbed.get(false)),
                                List.of(Objects.requireNonNull(absorbed.get(true))))
                        : controls)
                .redundant(schema, rows, new Design(List.of()), instruments);
    }

    @Override
    public Optional<ResamplingScheme> redrawScheme() {
        return endogenous.isEmpty() ? Optional.of(ResamplingScheme.WILD) : Optional.empty();
    }

    @Override
    public Estimator<?> bind(Schema schema, WeightedSample<ModelFrame> rows, RegressorDerivatives derivatives) {
        Design exogenous = controls.design(schema);
        Absorption absorption = Absorption.of(controls.absorbed(schema), rows);
        Design excluded = Design.of(schema, Variable.expressions(instruments));
        Design instrumented = Design.of(schema, Variable.expressions(endogenous));
        SampleChecks.requireVarying(instrumented);
        SampleChecks.requireInstruments(excluded.width(), "endogenous regressor", instrumented.names());
        SampleChecks.requireRows(rows, exogenous.width() + excluded.width() + absorption.dummies() + 2);
        List<NamedColumn> regressors = NamedColumn.regressors(exogenous.names());
        List<String> terms =
                SampleChecks.distinctTerms(Concat.join(NamedColumn.names(regressors), instrumented.names()));
        AbsorbedFactor wide =
                absorption.isEmpty() ? AbsorbedFactor.widest(exogenous, schema).orElse(null) : null;
        IvSystem equation = new IvSystem(
                wide == null ? regressors : wide.others(regressors),
                NamedColumn.each("instrument", excluded.names()),
                NamedColumn.each("endogenous regressor", instrumented.names()),
                1,
                wide == null ? absorption.dummies() : wide.dummies());
        Design all = exogenous.then(excluded).then(instrumented);
        LinearEstimator estimator = SampleChecks.onSample(
                () -> LinearEstimator.of(all, response.expression(), equation, wide, absorption, terms, rows),
                "Remove or replace it.");
        MarginalEffects effects = marginalEffects ? MarginalEffects.of(schema, exogenous.then(instrumented)) : null;
        return effects == null || effects.names().isEmpty()
                ? WithoutConstants.under(absorption, estimator)
                : WithoutConstants.under(absorption, new WithMarginalEffects(estimator, effects));
    }

    @Override
    public Optional<String> title() {
        return Optional.of(endogenous.isEmpty() ? "least squares" : "two-stage least squares");
    }
}

package dev.flypaper.model.custom;

import dev.flypaper.api.InputException;
import dev.flypaper.api.Parameter;
import dev.flypaper.api.RowLikelihood;
import dev.flypaper.design.Design;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.ModelType;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.TermRole;
import dev.flypaper.model.Variable;
import dev.flypaper.model.likelihood.FixedParameters;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** A {@code model} block whose type names a user's likelihood. */
public record CustomModel(RowLikelihood likelihood, Variable outcome, List<Variable> x, Map<String, Double> held)
        implements ModelSpec {

    /** The type under which a program has registered its likelihood. */
    public static ModelType type(String name, RowLikelihood likelihood) {
        return new ModelType(name, List.of("outcome", "x", "fixed"), model -> {
            List<Variable> x = Variable.regressors(model, "x");
            return new CustomModel(likelihood, Variable.number(model, "outcome"), x, FixedParameters.read(model));
        });
    }

    @Override
    public DataRequirements needs() {
        return new DataRequirements(
                Stream.concat(Stream.of(outcome), x.stream()).toList(), List.of());
    }

    /** Nothing tells which rows a user's likelihood gives point masses to, so it is ranked only with its own kind. */
    @Override
    public long[] outcomeKeys(ModelFrame frame) {
        long kind = RandomStream.key(likelihood.getClass().getName());
        return Arrays.stream(frame.numberKeys(List.of(outcome.expression())))
                .map(key -> RandomStream.key(kind, key))
                .toArray();
    }

    @Override
    public Optional<ResamplingScheme> redrawScheme() {
        try {
            boolean simulates = !likelihood
                    .getClass()
                    .getMethod("simulate", double[].class, double[].class, RandomGenerator.class)
                    .getDeclaringClass()
                    .equals(RowLikelihood.class);
            return simulates ? Optional.of(ResamplingScheme.PARAMETRIC) : Optional.empty();
        } catch (NoSuchMethodException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    @Override
    public TermRole role(String term) {
        return term.matches("sigma(:.*)?") && !Variable.expressions(x).contains(term)
                ? TermRole.SIGMA
                : TermRole.ofPlain(term);
    }

    @Override
    public Optional<Map<String, Double>> fixed() {
        return Optional.of(held);
    }

    @Override
    public Estimator<?> bind(Schema schema, WeightedSample<ModelFrame> rows, RegressorDerivatives derivatives) {
        Design design = Design.of(schema, Variable.expressions(x));

        List<Parameter> parameters = List.copyOf(likelihood.parameters(design.names()));
        if (parameters.isEmpty()) {
            throw new InputException("The likelihood has no parameters. Return at least one from parameters().");
        }
        FixedParameters.requireKnown(
                held.keySet(), parameters.stream().map(Parameter::name).toList(), "model.fixed");
        RowFunction function = new RowFunction(likelihood, outcome.expression(), design, parameters);
        return MaximumLikelihood.of(
                ParameterScaling.of(function, rows.map((frame, weights) -> function.lay(frame)), held), held);
    }
}

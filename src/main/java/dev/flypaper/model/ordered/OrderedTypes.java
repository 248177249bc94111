package dev.flypaper.model.ordered;

import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.ModelType;
import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.model.likelihood.FixedParameters;
import dev.flypaper.numeric.Concat;
import java.util.List;

/** The three types of model that are an {@link OrderedModel}, and how their keys are read. */
public final class OrderedTypes {
    public static final ModelType TIEBOUT = new ModelType(
            "tiebout",
            List.of("outcome", "levels", "actual", "x", "marginal-effects", "instruments", "fixed"),
            OrderedTypes::readTiebout);

    private static final List<String> PROBIT_KEYS = List.of(
            "outcome", "levels", "x", "nonparallel", "scale", "marginal-effects", "endogenous", "instruments", "fixed");
    public static final ModelType PROBIT = new ModelType("ordered-probit", PROBIT_KEYS, OrderedTypes::readOrdered);
    public static final ModelType ORDERED =
            new ModelType("ordered", Concat.join(PROBIT_KEYS, List.of("link")), OrderedTypes::readOrdered);

    private OrderedTypes() {}

    private static OrderedModel read(Settings model, List<Variable> last, boolean tiebout) {
        List<String> levels = model.distinctTexts("levels");
        if (model.has("levels") && (tiebout ? levels.size() != 3 : levels.size() < 2)) {
            String wanted = tiebout ? "three, in the order less, same, more." : "two or more, from lowest to highest.";
            throw model.fault("levels", "lists " + levels.size() + ", but needs " + wanted);
        }
        Variable outcome = Variable.of(Variable.Kind.LABEL, model, "outcome");
        List<Variable> x = Variable.regressors(model, "x");
        List<Variable> z = Variable.regressors(model, "instruments");
        boolean effects = model.flag("marginal-effects");
        List<Variable> nonparallel = Variable.regressors(model, "nonparallel");
        List<Variable> scale = Variable.regressors(model, "scale");
        for (String entry : Variable.expressions(nonparallel)) {
            if (Variable.expressions(x).contains(entry)) {
                throw model.fault(
                        "nonparallel",
                        "lists '" + entry + "', which is in " + model.pathOf("x")
                                + " too. A slope either differs by threshold or does not: list it once.");
            }
        }
        Link link = model.choice("link", Link.class);
        if (!last.isEmpty() && (link != Link.PROBIT || !nonparallel.isEmpty() || !scale.isEmpty())) {
            throw model.fault("endogenous", "needs the plain probit: link = probit, with no scale and no nonparallel.");
        }
        return new OrderedModel(
                link, outcome, levels, x, last, z, nonparallel, scale, FixedParameters.read(model), effects, tiebout);
    }

    private static ModelSpec readOrdered(Settings model) {
        List<Variable> endogenous = Variable.each(Variable.Kind.NUMBER, model, "endogenous");
        if (endogenous.size() > 1) {
            throw model.fault("endogenous", "lists " + endogenous.size() + " regressors, but may list only one.");
        }
        if (endogenous.isEmpty() != model.texts("instruments").isEmpty()) {
            String problem = endogenous.isEmpty()
                    ? "are given with nothing to instrument. Set model.endogenous, or remove them."
                    : "is empty: too few instruments. An endogenous regressor needs at least one.";
            throw model.fault("instruments", problem);
        }
        return read(model, endogenous, false);
    }

    private static ModelSpec readTiebout(Settings model) {
        return read(model, List.of(Variable.number(model, "actual")), true);
    }
}

package dev.flypaper.model;

import dev.flypaper.message.MessageText;
import dev.flypaper.model.fungibility.FungibilityModel;
import dev.flypaper.model.kinked.KinkedBudgetModel;
import dev.flypaper.model.linear.LinearModel;
import dev.flypaper.model.ordered.OrderedTypes;
import dev.flypaper.model.rank.RankModel;
import dev.flypaper.model.shares.SharesModel;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Every type of model. A new one needs a package of its own and an entry here. */
public final class Models {
    public static final List<ModelType> TYPES = List.of(
            FungibilityModel.TYPE,
            KinkedBudgetModel.TYPE,
            LinearModel.TYPE,
            OrderedTypes.ORDERED,
            OrderedTypes.PROBIT,
            RankModel.TYPE,
            SharesModel.TYPE,
            OrderedTypes.TIEBOUT);

    /** What to write for the names that Stata and R have for these models. No name matches two patterns. */
    private static final Map<String, String> OTHER_NAMES = Map.of(
            "ols|reg|regress|regression|lm|lpm|wls", "type = linear",
            "iv|2sls|tsls|ivreg2?|ivregress", "type = linear, with model.endogenous and model.instruments",
            "fe|xtreg|areg|reghdfe|feols|felm|plm", "type = linear, with the fixed effects in model.absorb",
            "o?probit|polr|clm", "type = ordered-probit, which with two levels is the binary probit",
            "ivo?probit", "type = ordered-probit, with model.endogenous and model.instruments",
            "o?logit|logistic|ordered.logit|gologit2?",
                    "type = ordered and link = logit, which with two levels is the binary logit",
            "hetoprobit|hetprob(it)?|oglm", "type = ordered, with model.scale",
            "tobit", "type = kinked-budget, with budget.corner = true and \"sigma:noise\" fixed at 0");

    private Models() {}

    /** Validates a job's {@code model} block. */
    public static ModelSpec read(Settings model) {
        return named(model).read(model);
    }

    /** The type that such a block names. */
    public static ModelType named(Settings model) {
        String name = model.optionalText("type").orElse("");
        List<String> names = TYPES.stream().map(ModelType::name).toList();
        if (!names.contains(name)) {
            String problem = name.isEmpty() ? "is required." : "cannot be '" + name + "'.";
            String advice = OTHER_NAMES.entrySet().stream()
                    .filter(other -> name.toLowerCase(Locale.ROOT).matches(other.getKey()))
                    .map(other -> " Write " + other.getValue() + ". Allowed: " + String.join(", ", names) + ".")
                    .findFirst()
                    .orElseGet(() -> MessageText.choices(name, names));
            throw model.fault("type", problem + advice);
        }
        return TYPES.get(names.indexOf(name));
    }
}

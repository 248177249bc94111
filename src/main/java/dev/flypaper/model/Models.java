package dev.flypaper.model;

import dev.flypaper.message.MessageText;
import dev.flypaper.model.fungibility.FungibilityModel;
import dev.flypaper.model.kinked.KinkedBudgetModel;
import dev.flypaper.model.linear.LinearModel;
import dev.flypaper.model.ordered.OrderedModel;
import dev.flypaper.model.rank.RankModel;
import dev.flypaper.model.shares.SharesModel;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Every type of model. A new one needs a package of its own and a line here. */
public final class Models {
    private static final Map<String, Function<Settings, ModelSpec>> TYPES = new TreeMap<>();

    static {
        TYPES.put("kinked-budget", KinkedBudgetModel::new);
        TYPES.put("ordered-probit", OrderedModel::orderedProbit);
        TYPES.put("tiebout", OrderedModel::tiebout);

        TYPES.put("linear", LinearModel::read);
        TYPES.put("fungibility", FungibilityModel::read);
        TYPES.put("shares", SharesModel::read);
        TYPES.put("reduced-rank", RankModel::read);
    }

    private Models() {}

    /** Validates a job's {@code model} block. */
    public static ModelSpec read(Settings model) {
        String type = model.optionalText("type").orElse("");
        Function<Settings, ModelSpec> reader = TYPES.get(type);
        if (reader == null) {
            String problem = type.isEmpty() ? "is required." : "cannot be '" + type + "'.";
            throw model.fault("type", problem + MessageText.choices(type, TYPES.keySet()));
        }
        return reader.apply(model);
    }
}

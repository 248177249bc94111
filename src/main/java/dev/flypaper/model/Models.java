package dev.flypaper.model;

import dev.flypaper.message.MessageText;
import dev.flypaper.model.fungibility.FungibilityModel;
import dev.flypaper.model.kinked.KinkedBudgetModel;
import dev.flypaper.model.linear.LinearModel;
import dev.flypaper.model.ordered.OrderedModel;
import dev.flypaper.model.rank.RankModel;
import dev.flypaper.model.shares.SharesModel;
import java.util.List;

/** Every type of model. A new one needs a package of its own and an entry here. */
public final class Models {
    public static final List<ModelType> TYPES = List.of(
            FungibilityModel.TYPE,
            KinkedBudgetModel.TYPE,
            LinearModel.TYPE,
            OrderedModel.TYPE,
            OrderedModel.PROBIT,
            RankModel.TYPE,
            SharesModel.TYPE,
            OrderedModel.TIEBOUT);

    private Models() {}

    /** Validates a job's {@code model} block. */
    public static ModelSpec read(Settings model) {
        String name = model.optionalText("type").orElse("");
        List<String> names = TYPES.stream().map(ModelType::name).toList();
        if (!names.contains(name)) {
            String problem = name.isEmpty() ? "is required." : "cannot be '" + name + "'.";
            throw model.fault("type", problem + MessageText.choices(name, names));
        }
        return TYPES.get(names.indexOf(name)).read(model);
    }
}

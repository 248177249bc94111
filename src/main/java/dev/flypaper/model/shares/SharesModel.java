package dev.flypaper.model.shares;

import dev.flypaper.design.Absorption;
import dev.flypaper.design.Design;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.design.RedundantColumn;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.design.SemiElasticity;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.ModelType;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.Settings;
import dev.flypaper.model.TermRole;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The keys of Beggs and Strong's (1981) model of budget shares, and its checks of the data. */
public record SharesModel(
        Variable amount,
        Variable category,
        @Nullable Variable period,
        List<Variable> x,
        Effects effects,
        List<String> elasticities,
        List<String> addsUp)
        implements ModelSpec, Serializable {
    public static final ModelType TYPE = new ModelType(
            "shares",
            List.of("outcome", "category", "period", "x", "effects", "elasticities", "adds-up"),
            SharesModel::read);

    private static SharesModel read(Settings model) {
        SharesModel shares = new SharesModel(
                Variable.number(model, "outcome"),
                Variable.of(Variable.Kind.LABEL, model, "category"),
                model.has("period") ? Variable.of(Variable.Kind.LABEL, model, "period") : null,
                Variable.regressors(model, "x"),
                model.choice("effects", Effects.class),
                model.distinctTexts("elasticities"),
                model.distinctTexts("adds-up"));
        if (shares.x.isEmpty()) {
            throw model.fault("x", "is required: list what the categories' shares depend on.");
        }
        if (shares.effects != Effects.NONE && shares.period == null) {
            String need = ", which needs several periods. Name model.period, or set effects = none.";
            throw model.fault("effects", "is " + model.text("effects") + need);
        }
        SampleChecks.requireOneRole(Concat.join(shares.outcomes(), shares.x));
        SampleChecks.requireOneRole(shares.labels());
        return shares;
    }

    @Override
    public DataRequirements needs() {
        List<Variable> variables = Concat.join(List.of(amount), labels(), x);
        return new DataRequirements(variables, differentiated().isEmpty() ? List.of() : regressors());
    }

    /** Its likelihood is that of the logarithms within periods, so only another model of shares explains the same values. */
    @Override
    public long[] outcomeKeys(ModelFrame frame) {
        long[] keys = frame.numberKeys(List.of(amount.expression()));
        int[] categories = categories(frame);
        int[] periods = periods(frame);
        Arrays.setAll(keys, row -> RandomStream.key(RandomStream.key(keys[row], categories[row]), periods[row]));
        return keys;
    }

    @Override
    public Optional<ResamplingScheme> redrawScheme() {
        return Optional.of(ResamplingScheme.WILD);
    }

    @Override
    public boolean isRegression() {
        return true;
    }

    @Override
    public TermRole role(String term) {
        return term.equals("sigma:error") || term.equals("sigma:category")
                ? TermRole.SIGMA
                : term.startsWith("elasticity:") ? TermRole.HEADLINE : TermRole.ofPlain(term);
    }

    /** If none would be left, all stay, so that the refusal says why. */
    @Override
    public List<RedundantColumn> redundant(Schema schema, WeightedSample<ModelFrame> rows) {
        Design design = Design.of(schema, regressors());
        List<RedundantColumn> found = RedundantColumn.find(List.of(design), absorption(rows), Set.of(), rows);
        return found.size() == design.width() ? List.of() : found;
    }

    /** The periods, and the categories if their effects are fixed. A lone period is a crossing of nothing. */
    Absorption absorption(WeightedSample<ModelFrame> rows) {
        List<String> periods = period == null ? List.of() : List.of(period.expression());
        return Absorption.of(
                effects == Effects.FIXED ? List.of(periods, List.of(category.expression())) : List.of(periods), rows);
    }

    @Override
    public Optional<String> defaultCluster() {
        return Optional.of(category.expression());
    }

    @Override
    public Estimator<?> bind(Schema schema, WeightedSample<ModelFrame> rows, RegressorDerivatives derivatives) {
        Design design = Design.of(schema, regressors());
        if (design.width() == 0) {
            SampleChecks.requireVarying(design);
        }
        SemiElasticity.requireUsed(design, elasticities, "model.elasticities");
        SemiElasticity.requireUsed(design, addsUp, "model.adds-up");
        PanelIndex labels = new PanelIndex(
                schema.levels(category.expression()), period == null ? List.of() : schema.levels(period.expression()));
        new PanelChecks(this, labels).run(rows);
        List<NamedColumn> columns = NamedColumn.each("regressor", design.names());
        PanelGls solver = new PanelGls(effects, columns, labels.categories().size(), labels.periodCount());
        Elasticities derived = Elasticities.atMeans(this, labels, design, rows, derivatives);
        List<String> terms = SampleChecks.distinctTerms(Concat.join(solver.parameters(), derived.names()));
        PanelGls.Bases bases = SampleChecks.onSample(
                () -> solver.learn(rows.map((frame, weights) -> panel(frame))), "Change model.x or model.effects.");
        boolean sampled = rows.reduce((frame, weights) -> weights.sampled(), Boolean::logicalOr);
        return new SharesEstimator(this, solver, bases, derived, terms, sampled ? 1 : 0);
    }

    Panel panel(ModelFrame frame) {
        double[] logarithms = Arrays.stream(amounts(frame)).map(Math::log).toArray();
        return new Panel(
                categories(frame),
                periods(frame),
                Design.of(frame.schema(), regressors()).matrix(frame).with(logarithms));
    }

    double[] amounts(ModelFrame frame) {
        return frame.numbers(amount.expression());
    }

    int[] categories(ModelFrame frame) {
        return frame.codes(category.expression());
    }

    int[] periods(ModelFrame frame) {
        return period == null ? new int[frame.size()] : frame.codes(period.expression());
    }

    List<String> regressors() {
        return Variable.expressions(x);
    }

    /** The columns to take elasticities by. */
    List<String> differentiated() {
        return Concat.join(elasticities, addsUp).stream().distinct().toList();
    }

    private List<Variable> labels() {
        return period == null ? List.of(category) : List.of(category, period);
    }

    @Override
    public Optional<String> title() {
        return Optional.of("budget shares");
    }

    @Override
    public Map<String, String> phrases() {
        return Map.ofEntries(
                Map.entry("sigma:error", "SD of the error"),
                Map.entry("sigma:category", "SD of category effects"),
                Map.entry("elasticity:", "Elasticity: %s"),
                Map.entry("points:", "Share points: %s"));
    }
}

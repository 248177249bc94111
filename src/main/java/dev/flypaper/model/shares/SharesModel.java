package dev.flypaper.model.shares;

import dev.flypaper.design.Design;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.design.SemiElasticity;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.ModelType;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.numeric.Concat;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The keys of Beggs and Strong's (1981) model of budget shares, and its checks of the data. */
public final class SharesModel implements ModelSpec, Serializable {
    public static final ModelType TYPE = new ModelType(
            "shares",
            List.of("outcome", "category", "period", "x", "effects", "elasticities", "adds-up"),
            SharesModel::new);

    private static final long serialVersionUID = 1L;

    private final Variable amount;
    private final Variable category;
    private final @Nullable Variable period;
    private final List<Variable> x;
    private final Effects effects;
    private final List<String> elasticities;
    private final List<String> addsUp;

    private SharesModel(Settings model) {
        amount = Variable.of(Variable.Kind.NUMBER, model, "outcome");
        category = Variable.of(Variable.Kind.LABEL, model, "category");
        period = model.has("period") ? Variable.of(Variable.Kind.LABEL, model, "period") : null;
        x = Variable.each(Variable.Kind.REGRESSOR, model, "x");
        effects = Effects.valueOf(
                model.choice("effects", List.of("none", "fixed", "random")).toUpperCase(Locale.ROOT));
        elasticities = model.distinctTexts("elasticities");
        addsUp = model.distinctTexts("adds-up");
        if (x.isEmpty()) {
            throw model.fault("x", "is required: list what the categories' shares depend on.");
        }
        if (effects != Effects.NONE && period == null) {
            throw model.fault(
                    "effects",
                    "is " + model.text("effects") + ", which needs several periods. Name " + model.pathOf("period")
                            + ", or set effects = none.");
        }
        SampleChecks.requireOneRole(Concat.join(List.of(amount), x));
        SampleChecks.requireOneRole(labels());
    }

    @Override
    public DataRequirements needs() {
        boolean differentiates = !elasticities.isEmpty() || !addsUp.isEmpty();
        return new DataRequirements(
                Concat.join(List.of(amount), labels(), x), differentiates ? regressors() : List.of());
    }

    @Override
    public List<Variable> outcomes() {
        return List.of(amount);
    }

    @Override
    public List<String> densityOf() {
        return List.of(effects.name());
    }

    @Override
    public Optional<ResamplingScheme> redrawScheme() {
        return Optional.of(ResamplingScheme.WILD);
    }

    @Override
    public Optional<String> defaultCluster() {
        return Optional.of(category.expression());
    }

    @Override
    public Estimator<?> bind(Schema schema, WeightedSample<ModelFrame> rows, RegressorDerivatives derivatives) {
        Design design = Design.of(schema, regressors());
        SemiElasticity.requireUsed(design, elasticities, "model.elasticities");
        SemiElasticity.requireUsed(design, addsUp, "model.adds-up");
        PanelIndex labels = new PanelIndex(
                schema.levels(category.expression()), period == null ? List.of() : schema.levels(period.expression()));
        new PanelChecks(this, labels).run(rows);
        PanelGls solver = new PanelGls(
                effects,
                NamedColumn.each("regressor", design.names()),
                labels.categories().size(),
                labels.periodCount());
        Elasticities derived = Elasticities.atMeans(this, labels, design, rows, derivatives);
        List<String> terms = SampleChecks.distinctTerms(Concat.join(solver.parameters(), derived.names()));
        PanelGls.Bases bases = SampleChecks.onSample(
                () -> solver.learn(rows.map((frame, weights) -> panel(frame))), "Change model.x or model.effects.");
        return new SharesEstimator(this, solver, bases, derived, terms);
    }

    Panel panel(ModelFrame frame) {
        double[] logarithms = Arrays.stream(amounts(frame)).map(Math::log).toArray();
        return new Panel(
                categories(frame),
                periods(frame),
                Design.of(frame.schema(), regressors()).matrix(frame).with(logarithms));
    }

    String amount() {
        return amount.expression();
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

    Effects effects() {
        return effects;
    }

    List<String> regressors() {
        return Variable.expressions(x);
    }

    /** The columns to take elasticities by. */
    List<String> elasticities() {
        return Concat.join(elasticities, addsUp).stream().distinct().toList();
    }

    boolean addsUp(String column) {
        return addsUp.contains(column);
    }

    private List<Variable> labels() {
        return period == null ? List.of(category) : List.of(category, period);
    }
}

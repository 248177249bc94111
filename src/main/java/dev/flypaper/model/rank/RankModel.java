package dev.flypaper.model.rank;

import dev.flypaper.api.InputException;
import dev.flypaper.design.Absorption;
import dev.flypaper.design.Design;
import dev.flypaper.design.NamedColumn;
import dev.flypaper.design.RedundantColumn;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.design.SemiElasticity;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.ModelType;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.Settings;
import dev.flypaper.model.TermRole;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.Controls;
import dev.flypaper.model.leastsquares.Factorizer;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.PreconditionedCholeskyQr;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.model.leastsquares.WithoutConstants;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The keys of Feldstein and Frisch's (1977) political and bureaucratic models, and their checks of the data. */
public record RankModel(
        List<Variable> outcomes, List<Variable> restricted, Controls controls, int rank, List<String> elasticities)
        implements ModelSpec {
    public static final ModelType TYPE = new ModelType(
            "reduced-rank", List.of("outcomes", "restricted", "x", "absorb", "rank", "elasticities"), RankModel::read);

    private static RankModel read(Settings model) {
        RankModel read = new RankModel(
                Variable.each(Variable.Kind.NUMBER, model, "outcomes"),
                Variable.regressors(model, "restricted"),
                Controls.read(model),
                (int) model.whole("rank", 1, 1, 1000),
                model.distinctTexts("elasticities"));
        if (read.outcomes.size() <= read.rank) {
            String problem = "lists " + read.outcomes.size() + ", but a rank of " + read.rank
                    + " restricts nothing unless" + " there are at least " + (read.rank + 1) + " outcomes.";
            throw model.fault("outcomes", problem);
        }
        if (read.restricted.isEmpty()) {
            throw model.fault("restricted", "is required: list the regressors whose coefficients have reduced rank.");
        }
        SampleChecks.requireOneRole(read.variables());
        return read;
    }

    @Override
    public DataRequirements needs() {
        return controls.needs(variables(), elasticities.isEmpty() ? List.of() : Variable.expressions(restricted));
    }

    private List<Variable> variables() {
        return Concat.join(outcomes, restricted, controls.x());
    }

    @Override
    public List<String> prefixes(String key) {
        return RankTerms.MODELS.stream()
                .flatMap(model -> outcomes.stream().map(outcome -> model + outcome.expression() + ":"))
                .toList();
    }

    @Override
    public TermRole role(String term) {
        return term.startsWith("share:") || term.startsWith("elasticity:total:")
                ? TermRole.HEADLINE
                : TermRole.ofPlain(term);
    }

    @Override
    public List<RedundantColumn> redundant(Schema schema, WeightedSample<ModelFrame> rows) {
        // A control that repeats the restricted regressors is the one to go.
        return controls.redundant(schema, rows, Design.of(schema, Variable.expressions(restricted)), List.of());
    }

    @Override
    public Optional<ResamplingScheme> redrawScheme() {
        return Optional.of(ResamplingScheme.WILD);
    }

    @Override
    public Estimator<?> bind(Schema schema, WeightedSample<ModelFrame> rows, RegressorDerivatives derivatives) {
        Design free = controls.design(schema);
        Absorption absorption = Absorption.of(controls.absorbed(schema), rows);
        Design reduced = Design.of(schema, Variable.expressions(restricted));
        SampleChecks.requireVarying(reduced);
        RankColumns shape = new RankColumns(
                free.then(reduced),
                NamedColumn.regressors(free.names()),
                NamedColumn.each("restricted regressor", reduced.names()),
                NamedColumn.each("outcome", Variable.expressions(outcomes)),
                rank,
                absorption.dummies());
        if (shape.restricted().size() <= rank) {
            throw new InputException("model.restricted gives "
                    + MessageText.count(shape.restricted().size(), "regressor") + ", but a rank of " + rank
                    + " restricts nothing unless there are at least " + (rank + 1) + ".");
        }
        SampleChecks.requireRows(rows, shape.regressors() + absorption.dummies() + outcomes.size());
        QrFactor sample = Factorizer.exactly(
                        absorption,
                        rows.map((frame, weights) -> Factorizer.plain(absorption, frame, shape.matrix(frame))),
                        OrthonormalBlock::columns)
                .factor();
        SampleChecks.onSample(
                () -> CanonicalCorrelations.of(shape, sample),
                sample.firstDependent().orElse(0) < shape.regressors()
                        ? "Remove it from the model."
                        : "No outcome may be a total of others, or follow from them and the regressors, as shares"
                                + " that add to 1 do. Leave one out.");
        SemiElasticity.requireUsed(reduced, elasticities, "model.elasticities");
        List<String> spending = Variable.expressions(outcomes);
        double[] totals = rows.sum((frame, weights) -> spending.stream()
                .mapToDouble(name -> Matrices.dot(weights.values(), frame.numbers(name)))
                .toArray());
        RankTerms terms = new RankTerms(
                shape,
                SemiElasticity.atMeans(reduced, elasticities, rows, frame -> new int[frame.size()], 1, derivatives),
                Matrices.scaled(1 / rows.totalWeight(), totals));
        return WithoutConstants.under(
                absorption,
                new RankEstimator(
                        terms,
                        new Factorizer(absorption, new PreconditionedCholeskyQr(sample)),
                        SampleChecks.distinctTerms(terms.names())));
    }

    @Override
    public Optional<String> title() {
        return Optional.of("reduced-rank regression");
    }

    @Override
    public Map<String, String> phrases() {
        return Map.ofEntries(
                Map.entry("correlation:", "Canonical correlation %s"),
                Map.entry("share:", "Marginal share: %s"),
                Map.entry("total:", "Effect on the total: %s"),
                Map.entry("direct:", "Direct effect: %s"));
    }
}

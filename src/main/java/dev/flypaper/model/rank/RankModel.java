package dev.flypaper.model.rank;

import dev.flypaper.api.InputException;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Formulas;
import dev.flypaper.model.Frame;
import dev.flypaper.model.Model;
import dev.flypaper.model.Needs;
import dev.flypaper.model.Regressors;
import dev.flypaper.model.Rows;
import dev.flypaper.model.Schema;
import dev.flypaper.model.Scheme;
import dev.flypaper.model.Settings;
import dev.flypaper.model.Variable;
import dev.flypaper.model.Words;
import dev.flypaper.model.squares.Basis;
import dev.flypaper.model.squares.Checks;
import dev.flypaper.model.squares.Column;
import dev.flypaper.model.squares.Lists;
import dev.flypaper.numeric.Triangle;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** The {@code reduced-rank} model. */
public record RankModel(
        List<Variable> outcomes, List<Variable> restricted, List<Variable> x, int rank, List<String> elasticities)
        implements Model, Serializable {

    public static RankModel read(Settings model) {
        model.allow("type", "outcomes", "restricted", "x", "rank", "elasticities");
        RankModel read = new RankModel(
                Variable.each(Variable.Kind.NUMBER, model, "outcomes"),
                Variable.each(Variable.Kind.REGRESSOR, model, "restricted"),
                Variable.each(Variable.Kind.REGRESSOR, model, "x"),
                (int) model.whole("rank", 1, 1, 1000),
                model.distinctTexts("elasticities"));
        if (read.outcomes.size() <= read.rank) {
            throw model.fault(
                    "outcomes",
                    "lists " + read.outcomes.size() + ", but a rank of " + read.rank + " restricts nothing unless"
                            + " there are at least " + (read.rank + 1) + " outcomes.");
        }
        if (read.restricted.isEmpty()) {
            throw model.fault("restricted", "is required: list the regressors whose coefficients have reduced rank.");
        }
        Checks.requireOneRole(read.needs().variables());
        return read;
    }

    @Override
    public Needs needs() {
        return new Needs(
                Lists.join(outcomes, restricted, x),
                elasticities.isEmpty() ? List.of() : Variable.expressions(restricted));
    }

    @Override
    public Optional<Scheme> redrawScheme() {
        return Optional.of(Scheme.WILD);
    }

    @Override
    public Estimator<?> bind(Schema schema, Rows<Frame> rows, Formulas formulas) {
        Regressors.requireVariedFactors(schema, regressors());
        Shape shape = new Shape(
                Column.regressors(schema.names(Variable.expressions(x))),
                Column.each("restricted regressor", schema.names(Variable.expressions(restricted))),
                Column.each("outcome", Variable.expressions(outcomes)),
                rank);
        if (shape.restricted().size() <= rank) {
            throw new InputException("model.restricted gives "
                    + Words.count(shape.restricted().size(), "regressor") + ", but a rank of " + rank
                    + " restricts nothing unless there are at least " + (rank + 1) + ".");
        }
        Checks.requireRows(rows, shape.regressors() + outcomes.size());
        Triangle sample = Basis.decompose(rows.map((frame, weights) -> columns(frame)));
        Checks.onSample(
                () -> Canonical.of(shape, sample),
                sample.firstDependent().orElse(0) < shape.regressors()
                        ? "Remove it from the model."
                        : "No outcome may be a total of others, or follow from them and the regressors, as shares"
                                + " that add to 1 do. Leave one out.");
        RankTerms terms = new RankTerms(shape, Elasticity.atMeans(this, schema, rows, formulas));
        return new RankEstimator(this, terms, new Basis(sample), Checks.distinctTerms(terms.names()));
    }

    /** In the order of {@link Shape}. */
    double[][] columns(Frame frame) {
        return Lists.join(
                Regressors.withConstant(frame.design(regressors()), frame.size()),
                outcomes.stream()
                        .map(outcome -> frame.numbers(outcome.expression()))
                        .toArray(double[][]::new));
    }

    private List<String> regressors() {
        return Variable.expressions(Lists.join(x, restricted));
    }
}

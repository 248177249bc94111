package dev.flypaper.model.ordered;

import dev.flypaper.api.InputException;
import dev.flypaper.design.Absorption;
import dev.flypaper.design.Design;
import dev.flypaper.design.MarginalEffects;
import dev.flypaper.design.RedundantColumn;
import dev.flypaper.design.Regressor;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.TermRole;
import dev.flypaper.model.Variable;
import dev.flypaper.model.likelihood.Likelihood;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * An ordered model, or Rubinfeld, Shapiro and Roberts's (1986) Tiebout model, which is built on the probit.
 *
 * @param last the endogenous regressor, or Tiebout's actual spending, which follows x among the slopes
 */
public record OrderedModel(
        Link link,
        Variable outcome,
        List<String> levels,
        List<Variable> x,
        List<Variable> last,
        List<Variable> instruments,
        List<Variable> nonparallel,
        List<Variable> scale,
        Map<String, Double> held,
        boolean marginalEffects,
        boolean tiebout)
        implements ModelSpec {

    @Override
    public DataRequirements needs() {
        return new DataRequirements(
                Concat.join(List.of(outcome), x, last, instruments, nonparallel, scale),
                marginalEffects
                        ? Concat.join(slopes(), Variable.expressions(Concat.join(nonparallel, scale))).stream()
                                .distinct()
                                .toList()
                        : List.of(),
                marginalEffects,
                List.of());
    }

    @Override
    public TermRole role(String term) {
        if (term.equals("error:sigma") || term.equals("survey:sigma")) {
            return TermRole.SIGMA;
        }
        if (tiebout && term.startsWith("demand:") && !TermRole.isConstant(term)) {
            return TermRole.HEADLINE;
        }
        return term.startsWith("cut:") || term.startsWith("scaled:cut:") ? TermRole.INTERCEPT : TermRole.ofPlain(term);
    }

    @Override
    public List<String> prefixes(String key) {
        if (key.endsWith("scale")) {
            return List.of("scale:");
        }
        List<String> ofIndex = key.endsWith("instruments")
                ? List.of()
                : tiebout ? List.of("", "demand:") : instruments.isEmpty() ? List.of("") : List.of("", "scaled:");
        return instruments.isEmpty()
                ? ofIndex
                : Concat.join(ofIndex, tiebout ? List.of("first:", "matching:") : List.of("first:"));
    }

    @Override
    public List<Variable> endogenous() {
        return instruments.isEmpty() ? List.of() : last;
    }

    @Override
    public List<RedundantColumn> redundant(Schema schema, WeightedSample<ModelFrame> rows) {
        List<Design> groups = List.of(
                Design.of(schema, Variable.expressions(x)),
                Design.of(schema, Variable.expressions(Concat.join(instruments, nonparallel))));
        return RedundantColumn.find(groups, Absorption.NONE, held.keySet(), rows);
    }

    /** A factor that the job holds any dummy of, or any cut, is left as it is. */
    @Override
    public List<ModelFrame.Level> perfectLevels(Schema schema, WeightedSample<ModelFrame> rows) {
        List<String> factors = Design.of(schema, Variable.expressions(x)).regressors().stream()
                .filter(each -> each.isFactor() && Collections.disjoint(each.names(), held.keySet()))
                .map(Regressor::expression)
                .toList();
        return factors.isEmpty() || held.keySet().stream().anyMatch(name -> name.startsWith("cut:"))
                ? List.of()
                : PerfectLevels.among(
                        factors, OutcomeLevels.of(outcome.expression(), levels, schema, rows), schema, rows);
    }

    @Override
    public Optional<Map<String, Double>> fixed() {
        return Optional.of(held);
    }

    /** With instruments, the likelihood includes the density of the endogenous regressor. */
    @Override
    public long[] outcomeKeys(ModelFrame frame) {
        long[] labels = frame.schema().levels(outcome.expression()).stream()
                .mapToLong(RandomStream::key)
                .toArray();
        long[] keys = frame.numberKeys(Variable.expressions(endogenous()));
        Arrays.setAll(keys, row -> keys[row] + labels[frame.codes(outcome.expression())[row]]);
        return keys;
    }

    @Override
    public IntPredicate pointMasses(ModelFrame frame) {
        return row -> true;
    }

    /** Section 4 of the paper asks whether the gap between actual and desired spending depends on any demand variable. */
    @Override
    public Map<String, List<String>> tests(List<String> terms) {
        List<String> matching = terms.stream()
                .filter(term -> tiebout
                        && term.startsWith("matching:")
                        && !TermRole.isConstant(term)
                        && terms.contains(term.replaceFirst("matching:", "demand:")))
                .toList();
        return matching.isEmpty() ? Map.of() : Map.of("matching", matching);
    }

    @Override
    public String placeholderOutcome() {
        return levels.isEmpty()
                ? "1"
                : "'" + levels.get(0).replace("\\", "\\\\").replace("'", "\\'") + "'";
    }

    @Override
    public Estimator<?> bind(Schema schema, WeightedSample<ModelFrame> rows, RegressorDerivatives derivatives) {
        OutcomeLevels order = OutcomeLevels.of(outcome.expression(), levels, schema, rows);
        if (tiebout && order.count() != 3) {
            throw new InputException("model.outcome '" + outcome.expression() + "' has " + order.count()
                    + " levels, but tiebout needs three: less, same and more.");
        }
        LatentIndex index = LatentIndex.of(link, order, Design.of(schema, slopes()), rows);
        Design excluded = Design.of(schema, Variable.expressions(instruments));
        if (!held.keySet().containsAll(index.parameters())) {
            order.requireAllOccur(schema);
        }
        Design exogenous = Design.of(schema, Variable.expressions(x)).then(excluded);
        ControlFunction control = instruments.isEmpty()
                ? null
                : new ControlFunction(index, exogenous, last.get(0).expression());
        Thresholds thresholds = new Thresholds(
                index,
                Design.of(schema, Variable.expressions(nonparallel)),
                Design.of(schema, Variable.expressions(scale)));
        for (Regressor entry : thresholds.scale().regressors()) {
            if (entry.names().isEmpty()) {
                throw new InputException("In model.scale, '" + entry.expression()
                        + "' is constant, or is omitted from the model. Remove it.");
            }
        }
        List<PostEstimation<OrderedBlock>> derived =
                new ArrayList<>(List.of(new PseudoRSquared(order.count(), control != null)));
        if (control != null && !tiebout) {
            derived.add(new ScaledTerms(index));
        }
        if (tiebout) {
            derived.add(new TieboutTerms(index, excluded.names()));
        }
        if (marginalEffects) {
            boolean linked =
                    rows.reduce((frame, weights) -> !frame.counterfactuals().isEmpty(), Boolean::logicalOr);
            derived.add(new LevelProbabilities(
                    thresholds, MarginalEffects.of(schema, thresholds.design()), control, linked));
        }
        Likelihood<OrderedBlock> likelihood = control != null
                ? ControlLikelihood.bind(control, rows, derived)
                : thresholds.isPlain()
                        ? OrderedLikelihood.bind(index, rows, held.keySet(), derived)
                        : GeneralizedLikelihood.bind(thresholds, rows, held.keySet(), derived);
        Estimator<?> estimator = MaximumLikelihood.of(likelihood, held);
        Separation.refuseSingleColumn(index, rows, held.keySet());
        return estimator;
    }

    private List<String> slopes() {
        return Variable.expressions(Concat.join(x, last));
    }

    @Override
    public Optional<String> title() {
        return Optional.of(tiebout ? "Tiebout ordered probit" : "ordered " + link.label());
    }

    @Override
    public Map<String, String> phrases() {
        return Map.ofEntries(
                Map.entry("cut:", "Threshold %s"),
                Map.entry("scale:", "Log scale: %s"),
                Map.entry("scaled:", "Rescaled: %s"),
                Map.entry("first:", "First stage: %s"),
                Map.entry("demand:", "Demand: %s"),
                Map.entry("matching:", "Matching: %s"),
                Map.entry("control:residual", "First-stage residual"),
                Map.entry("error:sigma", "First-stage SD"),
                Map.entry("error:rho", "Error correlation"),
                Map.entry("survey:threshold", "Response threshold"),
                Map.entry("survey:sigma", "SD of tastes"),
                Map.entry("survey:lambda", "Sorting coefficient"));
    }
}

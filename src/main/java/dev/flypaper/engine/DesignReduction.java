package dev.flypaper.engine;

import dev.flypaper.api.InputException;
import dev.flypaper.data.ColumnRequest;
import dev.flypaper.data.EstimationSample;
import dev.flypaper.design.Design;
import dev.flypaper.design.RedundantColumn;
import dev.flypaper.design.Regressor;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.design.SingleClusterColumns;
import dev.flypaper.engine.backend.TermTraits;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.ModelSpec;
import dev.flypaper.model.TermRole;
import dev.flypaper.model.Variable;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds a model to as much of its design as the rows can estimate, and says what it left out. */
final class DesignReduction {
    private final ModelSpec model;
    private final Function<ColumnRequest, EstimationSample> select;
    private final Function<EstimationSample, WeightedSample<ModelFrame>> rowsOf;
    private final List<Notice> notices;

    /** Why each column is left out, by its name. */
    private final Map<String, Notice> reasons = new HashMap<>();

    /** As it was before anything was left out. */
    private final Schema whole;

    private EstimationSample selection;

    /** Selects the rows, without those of any level that predicts them perfectly. */
    DesignReduction(
            ModelSpec model,
            ColumnRequest request,
            Function<ColumnRequest, EstimationSample> select,
            Function<EstimationSample, WeightedSample<ModelFrame>> rowsOf,
            List<Notice> notices) {
        this.model = model;
        this.select = select;
        this.rowsOf = rowsOf;
        this.notices = notices;
        selection = select.apply(request);
        whole = selection.schema();
        dropPerfectLevels(request);
    }

    EstimationSample selection() {
        return selection;
    }

    /** Dropping some rows can leave another factor's level with only one outcome, so it goes on until none is found. */
    private void dropPerfectLevels(ColumnRequest request) {
        Schema schema = selection.schema();
        List<ModelFrame.Level> perfect = model.perfectLevels(schema, rowsOf.apply(selection));
        if (perfect.isEmpty()) {
            return;
        }
        ColumnRequest fewer = request;
        List<String> names = new ArrayList<>();
        for (ModelFrame.Level level : perfect) {
            String name = Regressor.dummy(schema, level.factor(), level.code());
            fewer = fewer.dropping(
                    level.factor(),
                    schema.levels(level.factor()).get(level.code()),
                    name + " predicts the outcome perfectly");
            reasons.put(
                    name,
                    NoticeCode.PERFECT_PREDICTION.of("omitted with its rows, whose outcome it predicts perfectly"));
            names.add("'" + name + "'");
        }
        selection = select.apply(fewer);
        String base = perfect.get(0).code() > 0
                ? ""
                : " The base level is now '"
                        + Regressor.dummy(selection.schema(), perfect.get(0).factor(), 0) + "'.";
        notices.add(NoticeCode.PERFECT_PREDICTION.of("The rows of " + MessageText.list(names, 6)
                + " all have the lowest outcome, or all the highest, so such a level's coefficient would be infinite. It is omitted with its rows."
                + base));
        dropPerfectLevels(fewer);
    }

    /** Most designs have no redundant column, so one is looked for only when the model refuses the whole. */
    Estimator<?> bind(
            Function<EstimationSample, WeightedSample<ModelFrame>> weighted, RegressorDerivatives derivatives) {
        noteFactors();
        try {
            return model.bind(selection.schema(), weighted.apply(selection), derivatives);
        } catch (InputException refused) {
            List<RedundantColumn> redundant = model.redundant(selection.schema(), weighted.apply(selection));
            if (redundant.isEmpty()) {
                throw refused;
            }
            redundant.forEach(column -> reasons.put(
                    column.name(), NoticeCode.REDUNDANT_COLUMN.of("omitted, because it " + column.reason())));
            String omitted = redundant.stream()
                            .limit(4)
                            .map(column -> "'" + column.name() + "' " + column.reason())
                            .collect(Collectors.joining("; "))
                    + (redundant.size() > 4 ? "; and others" : "");
            selection = selection.omitting(
                    redundant.stream().map(RedundantColumn::name).collect(Collectors.toSet()));
            Estimator<?> estimator = bindWithout(omitted, weighted.apply(selection), derivatives);
            notices.add(
                    NoticeCode.REDUNDANT_COLUMN.of("Omitted " + MessageText.count(redundant.size(), "redundant column")
                            + ": in the rows used, " + omitted + "."));
            return estimator;
        }
    }

    private Estimator<?> bindWithout(
            String omitted, WeightedSample<ModelFrame> rows, RegressorDerivatives derivatives) {
        try {
            return model.bind(selection.schema(), rows, derivatives);
        } catch (InputException refused) {
            throw new InputException(
                    refused.getMessage() + " Redundant columns were omitted first: " + omitted + ".", refused);
        }
    }

    private void noteFactors() {
        Schema schema = selection.schema();
        for (Variable entry : regressors()) {
            String name = entry.expression();
            if (schema.isTooWide(name)) {
                notices.add(
                        NoticeCode.ABSORBED_FACTOR.of(
                                "'" + name
                                        + "' has too many levels for dummies, so its effects are absorbed, and neither they nor the constant are reported. List it in model.absorb to say so."));
            } else if (schema.factors().containsKey(name) && schema.levels(name).size() < 2) {
                notices.add(NoticeCode.REDUNDANT_COLUMN.of("The regressor '" + name + "' is constant: it is '"
                        + schema.levels(name).get(0) + "' on every row used, so it is omitted."));
            }
        }
    }

    private List<Variable> regressors() {
        return model.needs().variables().stream()
                .filter(each -> each.kind() == Variable.Kind.REGRESSOR)
                .toList();
    }

    /** Each stands after the nearest earlier column of its list that has a term, or else before the nearest later one. */
    List<OmittedTerm> omitted(List<String> terms) {
        if (reasons.isEmpty()) {
            return List.of();
        }
        Map<String, Integer> places = new HashMap<>();
        terms.forEach(term -> places.put(term, places.size()));
        List<OmittedTerm> omitted = new ArrayList<>();
        Map<String, List<Variable>> lists = regressors().stream()
                .filter(entry -> !whole.isTooWide(entry.expression()))
                .collect(Collectors.groupingBy(Variable::key, LinkedHashMap::new, Collectors.toList()));
        Set<String> kept = Set.copyOf(design().names());
        lists.forEach((key, entries) -> {
            List<String> columns =
                    Design.of(whole, Variable.expressions(entries)).names();
            for (String prefix : model.prefixes(key)) {
                int next = columns.stream()
                        .map(column -> places.get(prefix + column))
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(places.getOrDefault(prefix + Design.INTERCEPT, -1) + 1);
                for (String column : columns) {
                    if (kept.contains(column)) {
                        next = places.getOrDefault(prefix + column, next - 1) + 1;
                    } else {
                        omitted.add(new OmittedTerm(
                                prefix + column,
                                next,
                                reasons.getOrDefault(
                                        column,
                                        NoticeCode.PERFECT_PREDICTION.of(
                                                "omitted, because rows that were predicted perfectly are dropped"))));
                    }
                }
            }
        });
        return omitted;
    }

    /** Of all the model's lists of regressors. */
    private Design design() {
        Schema schema = selection.schema();
        return Design.of(
                schema,
                Variable.expressions(regressors()).stream()
                        .filter(entry -> !schema.isTooWide(entry))
                        .distinct()
                        .toList());
    }

    /** Which terms are sigmas, and which belong to one cluster. */
    TermTraits traits(List<String> terms, @Nullable WeightedSample<ModelFrame> clustered) {
        SingleClusterColumns single = clustered == null
                ? new SingleClusterColumns(Set.of(), false)
                : SingleClusterColumns.of(design(), clustered);
        Set<String> coefficients = regressors().stream()
                .map(Variable::key)
                .distinct()
                .flatMap(key -> model.prefixes(key).stream())
                .flatMap(prefix -> single.names().stream().map(name -> prefix + name))
                .collect(Collectors.toSet());
        Set<String> dummies = design().regressors().stream()
                .filter(each -> !each.factors().isEmpty())
                .flatMap(each -> each.names().stream())
                .filter(single.names()::contains)
                .collect(Collectors.toSet());
        TermTraits traits = new TermTraits(new BitSet(), new BitSet(), new BitSet());
        for (int k = 0; k < terms.size(); k++) {
            String term = terms.get(k);
            boolean ofFactor = (single.base() && model.role(term) == TermRole.INTERCEPT)
                    || IntStream.range(0, term.length())
                            .anyMatch(at ->
                                    (at == 0 || term.charAt(at - 1) == ':') && dummies.contains(term.substring(at)));
            traits.sigmas().set(k, model.role(term) == TermRole.SIGMA);
            traits.ownDummies().set(k, ofFactor || coefficients.contains(term));
            traits.ofFactors().set(k, ofFactor);
        }
        return traits;
    }
}

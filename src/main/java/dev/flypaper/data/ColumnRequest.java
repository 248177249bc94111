package dev.flypaper.data;

import dev.flypaper.model.DataRequirements;
import dev.flypaper.model.Variable;
import dev.flypaper.sample.Entries;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What one specification asks of the data.
 *
 * @param where the condition that its rows meet, if any
 * @param subpopulation a further condition, which leaves the sampling design whole
 * @param droppedLevels by factor, levels whose rows are dropped, each with the cause
 * @param entries and {@code counterfactuals} are filled in by {@link EvaluatedData#expanded}
 */
public record ColumnRequest(
        @Nullable String where,
        @Nullable String subpopulation,
        DataRequirements needs,
        Map<String, Map<String, String>> droppedLevels,
        Entries entries,
        List<Counterfactual> counterfactuals)
        implements Serializable {
    public ColumnRequest(@Nullable String where, @Nullable String subpopulation, DataRequirements needs) {
        this(where, subpopulation, needs, Map.of(), Entries.PLAIN, List.of());
    }

    public ColumnRequest(@Nullable String where, DataRequirements needs) {
        this(where, null, needs);
    }

    /** The conditions, by their keys, in the order in which they apply. */
    Map<String, String> conditions() {
        Map<String, String> conditions = new LinkedHashMap<>();
        if (where != null) {
            conditions.put("data.where", where);
        }
        if (subpopulation != null) {
            conditions.put("data.subpopulation", subpopulation);
        }
        return conditions;
    }

    /** With the rows of one more level dropped. */
    public ColumnRequest dropping(String factor, String level, String cause) {
        Map<String, String> levels = new TreeMap<>(droppedLevels.getOrDefault(factor, Map.of()));
        levels.put(level, cause);
        Map<String, Map<String, String>> all = new TreeMap<>(droppedLevels);
        all.put(factor, levels);
        return new ColumnRequest(where, subpopulation, needs, all, entries, counterfactuals);
    }

    /** With the rows dropped that lack a value which the model can do without. */
    public ColumnRequest requiringAll() {
        DataRequirements all =
                needs.with(needs.variables().stream().map(Variable::required).toList(), needs.differentiated());
        return new ColumnRequest(where, subpopulation, all, droppedLevels, entries, counterfactuals);
    }
}

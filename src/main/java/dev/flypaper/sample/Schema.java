package dev.flypaper.sample;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * What is known of a specification's rows without visiting them.
 *
 * @param rows how many there are
 * @param levels for each label and factor, the levels that occur, in sorted order
 * @param factors the regressors that become dummies, each with the stem of its dummies' names
 * @param texts the labels and factors that are text rather than numbers
 * @param columns for each differentiated regressor, the numeric columns that it names; none for a factor
 */
public record Schema(
        long rows,
        Map<String, List<String>> levels,
        Map<String, String> factors,
        Set<String> texts,
        Map<String, List<String>> columns,
        Entries entries)
        implements Serializable {
    public Schema(
            long rows,
            Map<String, List<String>> levels,
            Map<String, String> factors,
            Set<String> texts,
            Map<String, List<String>> columns) {
        this(rows, levels, factors, texts, columns, Entries.PLAIN);
    }

    /** With these columns of the design left out. */
    public Schema omitting(Set<String> names) {
        return new Schema(
                rows,
                levels,
                factors,
                texts,
                columns,
                new Entries(entries.interactions(), entries.inputs(), entries.factorColumns(), names));
    }

    /** Whether a factor has too many levels for dummies, so that frames hold its keys in place of codes. */
    public boolean isTooWide(String expression) {
        return factors.containsKey(expression) && !levels.containsKey(expression);
    }

    public List<String> levels(String expression) {
        return Objects.requireNonNull(levels.get(expression), expression);
    }

    public List<String> columnsOf(String regressor) {
        return columns.getOrDefault(regressor, List.of());
    }
}

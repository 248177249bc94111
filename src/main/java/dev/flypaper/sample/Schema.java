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
        Map<String, List<String>> columns)
        implements Serializable {

    public List<String> levels(String expression) {
        return Objects.requireNonNull(levels.get(expression), expression);
    }

    public List<String> columnsOf(String regressor) {
        return columns.getOrDefault(regressor, List.of());
    }
}

package dev.flypaper.model;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * What a model asks of the data.
 *
 * @param differentiated regressors whose columns are wanted too: each numeric column that one names is added to the
 *     frame as a number, with the regressor's slope by it on every row
 * @param counterfactual whether those regressors are wanted at each level of each factor among them
 * @param absorbable regressors that the model absorbs if they are factors with too many levels for dummies
 * @param bases by factor, the level that comes first in place of the lowest
 */
public record DataRequirements(
        List<Variable> variables,
        List<String> differentiated,
        boolean counterfactual,
        List<String> absorbable,
        Map<String, String> bases)
        implements Serializable {
    public DataRequirements(
            List<Variable> variables, List<String> differentiated, boolean counterfactual, List<String> absorbable) {
        this(variables, differentiated, counterfactual, absorbable, Map.of());
    }

    public DataRequirements withBases(Map<String, String> chosen) {
        return new DataRequirements(variables, differentiated, counterfactual, absorbable, chosen);
    }

    public DataRequirements(List<Variable> variables, List<String> differentiated) {
        this(variables, differentiated, false, List.of());
    }

    public DataRequirements with(List<Variable> others, List<String> othersDifferentiated) {
        return new DataRequirements(others, othersDifferentiated, counterfactual, absorbable, bases);
    }
}

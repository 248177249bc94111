package dev.flypaper.model;

import java.io.Serializable;
import java.util.List;

/**
 * What a model asks of the data.
 *
 * @param differentiated regressors whose columns are wanted too: each numeric column that one names is added to the
 *     frame as a number, with the regressor's slope by it on every row
 * @param counterfactual whether those regressors are wanted at each level of each factor among them
 * @param absorbable regressors that the model absorbs if they are factors with too many levels for dummies
 */
public record DataRequirements(
        List<Variable> variables, List<String> differentiated, boolean counterfactual, List<String> absorbable)
        implements Serializable {
    public DataRequirements(List<Variable> variables, List<String> differentiated) {
        this(variables, differentiated, false, List.of());
    }

    public DataRequirements with(List<Variable> others, List<String> othersDifferentiated) {
        return new DataRequirements(others, othersDifferentiated, counterfactual, absorbable);
    }
}

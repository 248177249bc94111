package dev.flypaper.model;

import java.io.Serializable;
import java.util.List;

/**
 * What a model asks of the data.
 *
 * @param differentiated regressors whose columns are wanted too: each numeric column that one names is added to the
 *     frame as a number, with the regressor's slope by it on every row
 */
public record DataRequirements(List<Variable> variables, List<String> differentiated) implements Serializable {}

package dev.flypaper.model.rank;

import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.SampleChecks;
import dev.flypaper.model.leastsquares.Slopes;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The elasticities of the outcomes by a column, at the full sample's means.
 *
 * @param slopes of each restricted regressor by the column
 * @param ratios the column's mean over each outcome's; NaN where that is zero
 */
record Elasticity(String column, double[] slopes, double[] ratios) implements Serializable {
    static List<Elasticity> atMeans(
            RankModel model, Schema schema, WeightedSample<ModelFrame> rows, RegressorDerivatives formulas) {
        if (model.elasticities().isEmpty()) {
            return List.of();
        }
        List<String> restricted = Variable.expressions(model.restricted());
        SampleChecks.requireUsed(schema, restricted, model.elasticities(), "model.elasticities");
        List<String> columns = restricted.stream()
                .flatMap(regressor -> schema.columnsOf(regressor).stream())
                .toList();
        List<String> outcomes = Variable.expressions(model.outcomes());
        Map<String, Double> point = means(rows, columns);
        Map<String, Double> spending = means(rows, outcomes);
        return model.elasticities().stream()
                .map(column -> new Elasticity(
                        column,
                        Slopes.at(schema, formulas, restricted, column, List.of(point))[0],
                        outcomes.stream()
                                .mapToDouble(outcome -> Objects.requireNonNull(point.get(column))
                                        / Objects.requireNonNull(spending.get(outcome)))
                                .map(ratio -> Double.isFinite(ratio) ? ratio : Double.NaN)
                                .toArray()))
                .toList();
    }

    /** Given an outcome's coefficients, which end with those of the restricted regressors. */
    double of(int outcome, double[] coefficients) {
        double[] restricted =
                Arrays.copyOfRange(coefficients, coefficients.length - slopes.length, coefficients.length);
        return ratios[outcome] * Matrices.dot(slopes, restricted);
    }

    private static Map<String, Double> means(WeightedSample<ModelFrame> rows, List<String> names) {
        double[] sums = rows.sum((frame, weights) -> names.stream()
                .mapToDouble(name -> Matrices.dot(weights.values(), frame.numbers(name)))
                .toArray());
        double total = rows.totalWeight();
        Map<String, Double> means = new HashMap<>();
        for (int j = 0; j < sums.length; j++) {
            means.put(names.get(j), sums[j] / total);
        }
        return means;
    }
}

package dev.flypaper.data;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.expression.Differentiator;
import dev.flypaper.expression.Evaluator;
import dev.flypaper.expression.Expression;
import dev.flypaper.expression.NameResolver;
import dev.flypaper.expression.SparkSql;
import dev.flypaper.expression.SqlStagePlanner;
import dev.flypaper.spark.Batches;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Slopes of regressors at points that need not be rows of the data. */
record PointSlopes(NameResolver scope, SparkSql sql) implements RegressorDerivatives {
    private static final String KEY = "model";

    @Override
    public double[][] slopesAt(List<String> regressors, String column, List<Map<String, Double>> points) {
        if (points.isEmpty()) {
            return new double[0][];
        }
        Expression target = scope.number(column, KEY).node();
        Differentiator byTarget = new Differentiator(target);
        List<Expression> slopes = regressors.stream()
                .map(regressor -> byTarget.of(scope.resolve(regressor, KEY).node()))
                .toList();
        Map<Expression, Column> given = new LinkedHashMap<>();
        for (String name : points.get(0).keySet()) {
            Expression node = scope.resolve(name, KEY).node();
            // A column defined from the target follows it, just as if its expression had been written out.
            if (node.equals(target) || !node.parts().contains(target)) {
                given.put(
                        node,
                        Column.of(points.stream()
                                .mapToDouble(point -> Objects.requireNonNull(point.get(name), name))
                                .toArray()));
            }
        }
        List<Expression> absent = SqlStagePlanner.inputs(slopes, given.keySet());
        if (!absent.isEmpty()) {
            String name = absent.get(0).name();
            throw new InputException(
                    "The slope by '" + column + "' at the means depends on '" + name + "', which has no mean here. "
                            + (absent.get(0).isFactor()
                                    ? "Define its dummies in data.columns, and use those in the regressors."
                                    : "Write out in the regressors the expression of data.columns that uses it."));
        }
        Batch start = new Batch(1, points.size(), List.copyOf(given.values()));
        SqlStagePlanner staged =
                new SqlStagePlanner(new Batches.Here(List.of(start)), List.copyOf(given.keySet())).prepare(slopes, sql);
        Evaluator evaluator = new Evaluator(
                staged.known(), staged.batches().collect(batch -> batch).get(0));
        double[][] result = new double[points.size()][slopes.size()];
        for (int j = 0; j < slopes.size(); j++) {
            double[] values = evaluator.value(slopes.get(j)).numbers();
            for (int i = 0; i < values.length; i++) {
                result[i][j] = Double.isFinite(values[i]) ? values[i] : Double.NaN;
            }
        }
        return result;
    }
}

package dev.flypaper.data;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.data.sql.SqlEvaluator;
import dev.flypaper.data.sql.SqlSession;
import dev.flypaper.design.RegressorDerivatives;
import dev.flypaper.expression.Differentiator;
import dev.flypaper.expression.Evaluator;
import dev.flypaper.expression.Expression;
import dev.flypaper.expression.NameResolver;
import dev.flypaper.spark.Batches;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Slopes of regressors at points that need not be rows of the data. */
record PointSlopes(NameResolver resolver, SqlSession session) implements RegressorDerivatives {
    private static final String KEY = "model";

    @Override
    public double[][] slopesAt(List<String> regressors, String column, List<Map<String, Double>> points) {
        if (points.isEmpty()) {
            return new double[0][];
        }
        Expression target = resolver.number(column, KEY).node();
        Differentiator byTarget = new Differentiator(target);
        List<Expression> slopes = regressors.stream()
                .map(regressor -> byTarget.of(resolver.resolve(regressor, KEY).node()))
                .toList();
        Map<Expression, Column> given = new LinkedHashMap<>();
        for (String name : points.get(0).keySet()) {
            Expression node = resolver.resolve(name, KEY).node();
            // A column defined from the target follows it, just as if its expression had been written out.
            if (node.equals(target) || !node.parts().contains(target)) {
                given.put(
                        node,
                        Column.of(points.stream()
                                .mapToDouble(point -> Objects.requireNonNull(point.get(name), name))
                                .toArray()));
            }
        }
        List<Expression> absent = Expression.inputs(slopes, given.keySet());
        if (!absent.isEmpty()) {
            throw new InputException("The slope by '" + column + "' at the means depends on '" + absent.get(0).text
                    + "', which has no mean here. "
                    + (absent.get(0).isFactor()
                            ? "Define its dummies in data.columns, and use those in the regressors."
                            : "Write out in the regressors the expression of data.columns that uses it."));
        }
        Batches start = new Batches.Here(List.of(new Batch(1, points.size(), List.copyOf(given.values()))));
        SqlEvaluator.Stage stage = new SqlEvaluator(session).prepare(start, List.copyOf(given.keySet()), slopes);
        Evaluator evaluator =
                new Evaluator(stage.known(), Batch.join(stage.batches().collect(batch -> batch)));
        double[][] result = new double[points.size()][slopes.size()];
        for (int i = 0; i < result.length; i++) {
            int point = i;
            Arrays.setAll(result[i], j -> evaluator.value(slopes.get(j)).numbers()[point]);
        }
        return result;
    }
}

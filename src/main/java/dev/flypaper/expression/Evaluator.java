package dev.flypaper.expression;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.column.ColumnBuilder;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Labels;
import dev.flypaper.numeric.Matrices;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Evaluates nodes on one batch, each once. */
public final class Evaluator {
    private final Map<Expression, Column> values = new HashMap<>();
    private final int size;

    /** The batch's columns hold the known nodes, which include all that come from the data or from Spark SQL. */
    public Evaluator(List<Expression> known, Batch batch) {
        size = batch.size();
        for (int i = 0; i < known.size(); i++) {
            values.put(known.get(i), batch.columns().get(i));
        }
    }

    public Column value(Expression node) {
        Column column = values.get(node);
        if (column == null) {
            column = compute(node);
            values.put(node, column);
        }
        return column;
    }

    /** The column, the data's or the job's, at which a node's null on this row arose; none if in the node itself. */
    public @Nullable Expression origin(Expression node, int row) {
        if (node.isInput()) {
            return node;
        }
        List<Expression> causes = node.kind == Expression.Kind.IF
                ? List.of(node.argument(value(node.argument(0)).holds(row) ? 1 : 2))
                : node.arguments;
        Expression origin = null;
        for (Expression cause : causes) {
            if (origin == null && value(cause).isMissing(row)) {
                origin = origin(cause, row);
            }
        }
        return origin == null && node.kind == Expression.Kind.DEFINED ? node : origin;
    }

    private Column compute(Expression node) {
        Column[] of = new Column[node.arguments.size()];
        Arrays.setAll(of, i -> value(node.argument(i)));
        return switch (node.kind) {
            case INPUT, SQL -> throw new IllegalStateException("No values for " + node.text);
            case DEFINED, FACTOR -> of[0];
            case NUMBER -> Column.of(Matrices.filled(size, node.value()));
            case TEXT -> Column.of(Collections.nCopies(size, node.text).toArray(String[]::new));
            case ARITHMETIC -> {
                DoubleBinaryOperator operator = Arithmetic.valueOf(node.text).operator;
                double[] first = of[0].numbers();
                double[] last = of[of.length - 1].numbers();
                yield numbers(i -> operator.applyAsDouble(first[i], last[i]));
            }
            case IS_NULL -> numbers(i -> of[0].isMissing(i) ? 1 : 0);
            case ORDER -> numbers(i -> order(of[0].text(i), of[1].text(i)));
            case LABEL -> copy(ColumnType.TEXT, i -> of[0]);
            case IF -> copy(node.type(), i -> of[of[0].holds(i) ? 1 : 2]);
        };
    }

    private static double order(@Nullable String first, @Nullable String second) {
        return first == null || second == null ? Double.NaN : Integer.signum(Labels.compare(first, second));
    }

    private Column numbers(IntToDoubleFunction value) {
        double[] numbers = new double[size];
        Arrays.setAll(numbers, value);
        return Column.of(numbers);
    }

    private Column copy(ColumnType type, IntFunction<Column> from) {
        ColumnBuilder builder = new ColumnBuilder(type, size);
        for (int i = 0; i < size; i++) {
            builder.copy(i, from.apply(i));
        }
        return builder.build();
    }
}

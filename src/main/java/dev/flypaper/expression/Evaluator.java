package dev.flypaper.expression;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.column.ColumnBuilder;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Dates;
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

    /** The one value of a constant node. */
    static Column constant(Expression node) {
        return new Evaluator(List.of(), new Batch(1, 1, List.of())).value(node);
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
            case DAYS -> numbers(i -> days(of[0].text(i)));
            case ORDER -> numbers(i -> order(of[0].text(i), of[1].text(i)));
            case ALIKE -> numbers(i -> isAlike(of[0], i, node.argument(1).text) ? 1 : 0);
            case LABEL -> copy(ColumnType.TEXT, i -> of[0]);
            case IF -> copy(node.type(), i -> of[of[0].holds(i) ? 1 : 2]);
        };
    }

    /** Text that is not held as a date may lack zeros, and is taken at its local time if it has a zone. */
    private static double days(@Nullable String text) {
        double days = text == null ? Double.NaN : Dates.days(text);
        return text == null || !Double.isNaN(days)
                ? days
                : Dates.days(Dates.padded(text.replaceFirst("(?<=:\\d\\d)(\\.\\d+)? ?([-+][\\d:]+|UTC)$", "$1")));
    }

    private static boolean isAlike(Column column, int row, String text) {
        String label = column.text(row);
        return label != null
                && !label.equals(text)
                && (label.equalsIgnoreCase(text)
                        || (column.values() != null
                                && Labels.of(column.numbers()[row]).equals(text)));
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

package dev.flypaper.data;

import dev.flypaper.column.Column;
import dev.flypaper.model.Variable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Decides which of a batch's rows a request keeps, and counts the others, each under its first cause. */
final class RowFilter {
    final Map<String, Long> dropped = new HashMap<>();
    /** How many rows fail each condition, by its key. */
    final Map<String, Long> excluded = new TreeMap<>();

    /** The positions of the rows kept. */
    final int[] rows;

    private final EvaluatedBatch batch;
    private final boolean[] gone;

    RowFilter(ColumnRequest request, EvaluatedBatch batch) {
        this.batch = batch;
        gone = new boolean[batch.size()];
        request.conditions().forEach((key, condition) -> excluded.put(key, exclude(condition, key)));
        for (Variable variable : request.needs().variables()) {
            if (variable.kind() != Variable.Kind.REPLICATE_WEIGHT) {
                dropMissing(variable.expression(), needed(variable, batch), "");
            }
        }
        for (Variable variable : request.needs().variables()) {
            if (variable.kind() == Variable.Kind.WEIGHT || variable.kind() == Variable.Kind.COUNT) {
                double[] weights = batch.column(variable.expression()).numbers();
                String cause = (variable.kind() == Variable.Kind.WEIGHT ? "the weight " : "the count ")
                        + variable.expression() + " is 0";
                drop(row -> weights[row] == 0, row -> cause);
            }
        }
        request.droppedLevels().forEach((factor, causes) -> {
            Column column = batch.column(factor);
            drop(
                    row -> causes.containsKey(String.valueOf(column.label(row))),
                    row -> Objects.requireNonNull(causes.get(column.label(row))));
        });
        rows = IntStream.range(0, gone.length).filter(i -> !gone[i]).toArray();
    }

    /** The rows on which a variable must have a value. */
    static IntPredicate needed(Variable variable, EvaluatedBatch batch) {
        IntPredicate needed = row -> true;
        for (Variable.Condition condition : variable.when()) {
            double[] values = batch.column(condition.expression()).numbers();
            needed = needed.and(row -> condition.holds(values[row]));
        }
        return needed;
    }

    private long exclude(String where, String key) {
        dropMissing(where, row -> true, " in " + key);
        double[] condition = batch.column(where).numbers();
        int[] unmet = IntStream.range(0, gone.length)
                .filter(row -> condition[row] == 0 && !gone[row])
                .toArray();
        Arrays.stream(unmet).forEach(row -> gone[row] = true);
        return unmet.length;
    }

    private void dropMissing(String expression, IntPredicate needed, String place) {
        SlotIndex.Entry entry = batch.slots().entry(expression);
        Column column = batch.column(entry.slot());
        if (!column.hasAllNumbers()) {
            drop(row -> column.isMissing(row) && needed.test(row), row -> entry.cause(batch, row) + place);
        }
    }

    private void drop(IntPredicate fails, IntFunction<String> cause) {
        for (int row = 0; row < gone.length; row++) {
            if (!gone[row] && fails.test(row)) {
                gone[row] = true;
                dropped.merge(cause.apply(row), 1L, Long::sum);
            }
        }
    }
}

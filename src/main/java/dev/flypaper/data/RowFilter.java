package dev.flypaper.data;

import dev.flypaper.column.Column;
import dev.flypaper.model.Variable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Decides which of a chunk's rows a request keeps, and counts the others, each under its first cause. */
final class RowFilter {
    final Map<String, Long> dropped = new HashMap<>();
    final long excluded;

    /** The positions of the rows kept. */
    final int[] rows;

    private final EvaluatedBatch chunk;
    private final boolean[] gone;

    RowFilter(ColumnRequest request, EvaluatedBatch chunk) {
        this.chunk = chunk;
        gone = new boolean[chunk.size()];
        excluded = request.where() == null ? 0 : exclude(chunk.catalog.entry(request.where()));
        request.needs().variables().forEach(this::dropMissing);
        for (Variable variable : request.needs().variables()) {
            if (variable.kind() == Variable.Kind.WEIGHT || variable.kind() == Variable.Kind.COUNT) {
                dropZeros(variable);
            }
        }
        rows = IntStream.range(0, gone.length).filter(i -> !gone[i]).toArray();
    }

    /** The rows on which a variable must have a value. */
    static IntPredicate needed(Variable variable, EvaluatedBatch chunk) {
        if (variable.when() == null) {
            return row -> true;
        }
        double[] condition =
                chunk.column(chunk.catalog.entry(variable.when()).slot()).numbers();
        return row -> Math.abs(condition[row]) > 0;
    }

    private long exclude(SlotIndex.Entry where) {
        double[] condition = chunk.column(where.slot()).numbers();
        long count = 0;
        for (int i = 0; i < gone.length; i++) {
            if (condition[i] == 0) {
                gone[i] = true;
                count++;
            } else if (Double.isNaN(condition[i])) {
                drop(i, where.cause(chunk, i) + " in data.where");
            }
        }
        return count;
    }

    private void dropMissing(Variable variable) {
        SlotIndex.Entry entry = chunk.catalog.entry(variable.expression());
        Column column = chunk.column(entry.slot());
        IntPredicate needed = needed(variable, chunk);
        for (int i = 0; i < gone.length; i++) {
            if (column.isMissing(i) && !gone[i] && needed.test(i)) {
                drop(i, entry.cause(chunk, i));
            }
        }
    }

    private void dropZeros(Variable variable) {
        double[] weights =
                chunk.column(chunk.catalog.entry(variable.expression()).slot()).numbers();
        String cause = (variable.kind() == Variable.Kind.WEIGHT ? "the weight " : "the count ") + variable.expression()
                + " is 0";
        for (int i = 0; i < gone.length; i++) {
            if (weights[i] == 0 && !gone[i]) {
                drop(i, cause);
            }
        }
    }

    private void drop(int row, String cause) {
        gone[row] = true;
        dropped.merge(cause, 1L, Long::sum);
    }
}

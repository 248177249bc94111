package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.column.ColumnBuilder;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Row;

/** Takes Spark SQL's results, or its complaint, back into a batch. */
final class SqlResultMerger {
    private SqlResultMerger() {}

    /** The batch with a column for each node, from the next rows. */
    static Batch of(Batch batch, List<Expression> nodes, Iterator<Row> rows) {
        List<ColumnBuilder> builders = nodes.stream()
                .map(node -> new ColumnBuilder(node.type(), batch.size()))
                .toList();
        for (int i = 0; i < batch.size(); i++) {
            Row row = next(rows);
            for (int j = 0; j < builders.size(); j++) {
                if (row.get(j) instanceof Double number) {
                    builders.get(j).number(i, number);
                } else {
                    builders.get(j).text(i, (String) row.get(j));
                }
            }
        }
        List<Column> columns = new ArrayList<>(batch.columns());
        builders.forEach(builder -> columns.add(builder.build()));
        return batch.with(columns);
    }

    static InputException failure(Exception cause) {
        return cause instanceof InputException fault
                ? fault
                : new InputException("An expression of the job failed in Spark SQL: " + reason(cause), cause);
    }

    /** Spark's message without its codes, its plan, or advice about a session that the user does not have. */
    static String reason(Exception cause) {
        return String.valueOf(cause.getMessage())
                .strip()
                .lines()
                .findFirst()
                .orElse("")
                .replaceFirst("^\\[[A-Z_.]+] ", "")
                .replaceFirst("( Did you mean one| on search path| ?SQLSTATE|; line \\d| ?\\(line \\d).*", "");
    }

    private static Row next(Iterator<Row> rows) {
        try {
            if (!rows.hasNext()) {
                throw new IllegalStateException("Spark SQL returned too few rows");
            }
            return rows.next();
        } catch (Exception e) {
            if (e instanceof SparkThrowable || e instanceof IllegalArgumentException) {
                throw failure(e);
            }
            throw e;
        }
    }
}

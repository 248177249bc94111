package dev.flypaper.data.sql;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.column.ColumnBuilder;
import dev.flypaper.expression.Evaluator;
import dev.flypaper.expression.Expression;
import dev.flypaper.spark.Batches;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.StorageLevels;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/** Adds to batches the values that only Spark SQL can compute. Close it once the results are cached or collected. */
public final class SqlEvaluator implements AutoCloseable {
    /** Batches, and the nodes that their columns hold. */
    public record Stage(Batches batches, List<Expression> known) {}

    private final SqlSession session;
    private final List<JavaRDD<Batch>> cached = new ArrayList<>();

    public SqlEvaluator(SqlSession session) {
        this.session = session;
    }

    /** Has Spark SQL add what the wanted nodes need of it, in as many rounds as such nodes are nested. */
    public Stage prepare(Batches batches, List<Expression> known, Collection<Expression> wanted) {
        Set<Expression> waiting = new HashSet<>();
        List<Expression> ready = new ArrayList<>();
        for (Expression part : Expression.parts(wanted, Set.copyOf(known))) {
            if (part.arguments.stream().anyMatch(waiting::contains)) {
                waiting.add(part);
            } else if (part.kind == Expression.Kind.SQL) {
                waiting.add(part);
                ready.add(part);
            }
        }
        if (ready.isEmpty()) {
            return new Stage(batches, known);
        }
        return prepare(
                append(batches, known, ready),
                Stream.concat(known.stream(), ready.stream()).toList(),
                wanted);
    }

    @Override
    public void close() {
        cached.forEach(rdd -> rdd.unpersist(false));
    }

    private Batches append(Batches batches, List<Expression> known, List<Expression> nodes) {
        List<Expression> arguments = new ArrayList<>();
        String[] selected = new String[nodes.size()];
        for (int j = 0; j < selected.length; j++) {
            Expression node = nodes.get(j);
            selected[j] = SqlSession.held(node.type()) + SqlSession.render(node, arguments.size());
            arguments.addAll(node.arguments);
        }
        if (batches instanceof Batches.Spread spread) {
            // Cached because it is read twice: to feed Spark SQL, and to receive its results.
            JavaRDD<Batch> parent = spread.batches().map(batch -> batch).persist(StorageLevels.MEMORY_AND_DISK);
            cached.add(parent);
            JavaRDD<Row> rows =
                    parent.flatMap(batch -> rows(batch, known, arguments).iterator());
            JavaRDD<Row> results = session.table(arguments, (spark, schema) -> spark.createDataFrame(rows, schema))
                    .selectExpr(selected)
                    .javaRDD();
            return new Batches.Spread(parent.zipPartitions(
                    results, (own, values) -> Batches.lazily(own, batch -> merge(batch, nodes, values))));
        }
        return batches.map(batch -> {
            List<Row> rows = rows(batch, known, arguments);
            Dataset<Row> table = session.table(arguments, (spark, schema) -> spark.createDataFrame(rows, schema));
            List<Row> results;
            try {
                results = table.selectExpr(selected).collectAsList();
            } catch (Exception e) {
                throw failure(e);
            }
            return merge(batch, nodes, results.iterator());
        });
    }

    private static List<Row> rows(Batch batch, List<Expression> known, List<Expression> arguments) {
        List<Column> columns =
                arguments.stream().map(new Evaluator(known, batch)::value).toList();
        List<Row> rows = new ArrayList<>(batch.size());
        for (int i = 0; i < batch.size(); i++) {
            Object[] values = new Object[columns.size()];
            for (int j = 0; j < values.length; j++) {
                Column column = columns.get(j);
                if (!column.isMissing(i)) {
                    values[j] = arguments.get(j).type().isNumeric() ? (Object) column.numbers()[i] : column.label(i);
                }
            }
            rows.add(RowFactory.create(values));
        }
        return rows;
    }

    /** The batch with a column for each node, from the next results. */
    private static Batch merge(Batch batch, List<Expression> nodes, Iterator<Row> results) {
        List<ColumnBuilder> builders = nodes.stream()
                .map(node -> new ColumnBuilder(node.type(), batch.size()))
                .toList();
        for (int i = 0; i < batch.size(); i++) {
            Row row = next(results);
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

    /** On an executor, this is where Spark SQL does its work. */
    private static Row next(Iterator<Row> results) {
        try {
            if (!results.hasNext()) {
                throw new IllegalStateException("Spark SQL returned too few rows");
            }
            return results.next();
        } catch (Exception e) {
            if (e instanceof SparkThrowable || e instanceof IllegalArgumentException) {
                throw failure(e);
            }
            throw e;
        }
    }

    private static InputException failure(Exception cause) {
        return new InputException("An expression of the job failed in Spark SQL: " + SqlSession.reason(cause), cause);
    }
}

package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Batch;
import dev.flypaper.column.Column;
import dev.flypaper.column.ColumnType;
import dev.flypaper.spark.Batches;
import dev.flypaper.spark.SparkProvider;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.StorageLevels;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the nodes that only Spark SQL knows, in a session of its own, so that the caller's settings neither
 * matter nor change. Nothing of Spark SQL is loaded until a job needs such a node.
 */
public final class SparkSql {
    /** Stands for an argument in a node's SQL. It is a character that Unicode keeps out of text. */
    static final String HOLE = "\uffff";

    private static final Map<String, String> SETTINGS = Map.of(
            "spark.sql.ansi.enabled", "false",
            "spark.sql.caseSensitive", "false",
            "spark.sql.session.timeZone", "UTC",
            "spark.sql.parser.escapedStringLiterals", "false",
            "spark.sql.variable.substitute", "false",
            "spark.sql.legacy.timeParserPolicy", "CORRECTED",
            "spark.sql.legacy.sizeOfNull", "false");

    private final SparkProvider caller;
    private final Map<Expression, ColumnType> types = new HashMap<>();
    private final List<JavaRDD<Batch>> cached = new ArrayList<>();
    private @Nullable SparkSession session;

    public SparkSql(SparkProvider caller) {
        this.caller = caller;
    }

    /** Literals and Spark's own results are written into the SQL, where they keep their types. */
    synchronized Expression node(String template, List<Expression> arguments) {
        String[] pieces = template.split(HOLE, -1);
        if (pieces.length != arguments.size() + 1) {
            throw new InputException("It holds a character that is not text.");
        }
        StringBuilder sql = new StringBuilder(pieces[0]);
        List<Expression> passed = new ArrayList<>();
        for (int i = 0; i < arguments.size(); i++) {
            Expression argument = arguments.get(i);
            switch (argument.kind) {
                case NUMBER -> sql.append(argument.text);
                case TEXT ->
                    sql.append(
                            argument.text.contains(HOLE) ? "NULL" : new Token(Token.Kind.STRING, argument.text).sql());
                case SQL -> {
                    sql.append('(').append(argument.text).append(')');
                    passed.addAll(argument.arguments);
                }
                default -> {
                    sql.append(HOLE);
                    passed.add(argument);
                }
            }
            sql.append(pieces[i + 1]);
        }
        Expression untyped = new Expression(Expression.Kind.SQL, ColumnType.TEXT, sql.toString(), passed);
        return new Expression(Expression.Kind.SQL, types.computeIfAbsent(untyped, this::analyze), untyped.text, passed);
    }

    /** Each batch with the nodes' values added after its own columns, which hold the known nodes. */
    synchronized Batches append(Batches batches, List<Expression> known, List<Expression> nodes) {
        List<Expression> arguments = nodes.stream()
                .flatMap(node -> node.arguments.stream())
                .distinct()
                .toList();
        String[] selected = nodes.stream()
                .map(node -> "CAST((" + render(node, arguments) + ") AS "
                        + (node.type() == ColumnType.NUMBER ? "DOUBLE)" : "STRING)"))
                .toArray(String[]::new);
        if (batches instanceof Batches.Spread spread) {
            // Cached because it is read twice: to feed Spark SQL, and to receive its results.
            JavaRDD<Batch> parent = spread.batches().map(batch -> batch).persist(StorageLevels.MEMORY_AND_DISK);
            cached.add(parent);
            JavaRDD<Row> rows =
                    parent.flatMap(batch -> rows(batch, known, arguments).iterator());
            JavaRDD<Row> results = session()
                    .createDataFrame(rows, schema(arguments))
                    .selectExpr(selected)
                    .javaRDD();
            return new Batches.Spread(parent.zipPartitions(
                    results, (own, values) -> Batches.lazily(own, batch -> SqlResultMerger.of(batch, nodes, values))));
        }
        return batches.map(batch -> {
            Dataset<Row> local = session().createDataFrame(rows(batch, known, arguments), schema(arguments));
            try {
                return SqlResultMerger.of(
                        batch, nodes, local.selectExpr(selected).collectAsList().iterator());
            } catch (Exception e) {
                throw SqlResultMerger.failure(e);
            }
        });
    }

    /** Frees what {@link #append} cached. */
    public synchronized void release() {
        cached.forEach(rdd -> rdd.unpersist(false));
        cached.clear();
    }

    private ColumnType analyze(Expression node) {
        String sql = "(" + render(node, node.arguments) + ")";
        try {
            Dataset<Row> empty = session().createDataFrame(List.<Row>of(), schema(node.arguments));
            DataType type = empty.selectExpr(sql).schema().fields()[0].dataType();
            // A filter refuses aggregates, windows and generators.
            empty.where(sql + " IS NULL").schema();
            return type instanceof NumericType || type instanceof BooleanType ? ColumnType.NUMBER : ColumnType.TEXT;
        } catch (Exception e) {
            String reason = SqlResultMerger.reason(e);
            for (int i = node.arguments.size() - 1; i >= 0; i--) {
                Expression argument = node.argument(i);
                reason = reason.replace(
                        "_" + i + "_",
                        argument.isInput() || argument.kind == Expression.Kind.DEFINED ? argument.text : "...");
            }
            throw new InputException("Spark SQL cannot evaluate it row by row: " + reason, e);
        }
    }

    private SparkSession session() {
        if (session == null) {
            SparkSession created = caller.spark().newSession();
            SETTINGS.forEach((key, value) -> created.conf().set(key, value));
            session = created;
        }
        return session;
    }

    private static String render(Expression node, List<Expression> columns) {
        String sql = node.text;
        for (Expression argument : node.arguments) {
            sql = sql.replaceFirst(HOLE, "_" + columns.indexOf(argument) + "_");
        }
        return sql;
    }

    private static StructType schema(List<Expression> columns) {
        return DataTypes.createStructType(IntStream.range(0, columns.size())
                .mapToObj(i -> DataTypes.createStructField(
                        "_" + i + "_",
                        columns.get(i).type() == ColumnType.NUMBER ? DataTypes.DoubleType : DataTypes.StringType,
                        true))
                .toArray(StructField[]::new));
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
                    values[j] = arguments.get(j).type() == ColumnType.NUMBER
                            ? (Object) column.numbers()[i]
                            : column.label(i);
                }
            }
            rows.add(RowFactory.create(values));
        }
        return rows;
    }
}

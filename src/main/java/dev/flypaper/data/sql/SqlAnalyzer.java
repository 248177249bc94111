package dev.flypaper.data.sql;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnType;
import dev.flypaper.expression.Expression;
import dev.flypaper.expression.SqlFunctions;
import dev.flypaper.spark.SparkProvider;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Has Spark's analyzer check and type a piece of SQL. The session is not the caller's, so that the caller's settings
 * neither matter nor change, and nothing of Spark SQL is loaded until a job needs it.
 */
public final class SqlAnalyzer implements SqlFunctions {
    private static final Map<String, String> SETTINGS = Map.of(
            "spark.sql.ansi.enabled", "false",
            "spark.sql.caseSensitive", "false",
            "spark.sql.session.timeZone", "UTC",
            "spark.sql.parser.escapedStringLiterals", "false",
            "spark.sql.variable.substitute", "false",
            "spark.sql.legacy.timeParserPolicy", "CORRECTED",
            "spark.sql.legacy.sizeOfNull", "false");

    private final SparkProvider caller;
    private @Nullable SparkSession session;
    private final Map<Expression, ColumnType> types = new HashMap<>();

    public SqlAnalyzer(SparkProvider caller) {
        this.caller = caller;
    }

    /** Literals and Spark's own results are written into the SQL, where they keep their types. */
    @Override
    public synchronized Expression sql(String template, List<Expression> arguments) {
        String[] pieces = template.split(HOLE, -1);
        StringBuilder sql = new StringBuilder(pieces[0]);
        List<Expression> passed = new ArrayList<>();
        for (int i = 0; i < arguments.size(); i++) {
            Expression argument = arguments.get(i);
            if (argument.literal() != null) {
                sql.append(argument.literal());
            } else if (argument.kind == Expression.Kind.SQL) {
                sql.append('(').append(argument.text).append(')');
                passed.addAll(argument.arguments);
            } else {
                sql.append(HOLE);
                passed.add(argument);
            }
            sql.append(pieces[i + 1]);
        }
        Expression untyped = new Expression(Expression.Kind.SQL, ColumnType.TEXT, sql.toString(), passed);
        return new Expression(Expression.Kind.SQL, types.computeIfAbsent(untyped, this::analyze), untyped.text, passed);
    }

    private ColumnType analyze(Expression node) {
        try {
            Dataset<Row> empty = session().createDataFrame(List.<Row>of(), schema(node.arguments));
            // A filter refuses aggregates, windows and generators.
            empty.where(render(node, 0) + " IS NULL").schema();
            return typeOf(empty.selectExpr(render(node, 0)).schema().fields()[0].dataType());
        } catch (Exception e) {
            throw refusal(node, e);
        }
    }

    private static ColumnType typeOf(DataType type) {
        return switch (type.typeName()) {
            case "boolean" -> ColumnType.TRUTH;
            case "date" -> ColumnType.DATE;
            case "timestamp", "timestamp_ntz" -> ColumnType.TIMESTAMP;
            default -> type instanceof NumericType ? ColumnType.NUMBER : ColumnType.TEXT;
        };
    }

    @SuppressWarnings("deprecation") // Spark 3.5 has no getCondition.
    private static InputException refusal(Expression node, Exception cause) {
        if (cause instanceof SparkThrowable fault && "UNRESOLVED_ROUTINE".equals(fault.getErrorClass())) {
            return SqlFunctions.unknown(node.text, "");
        }
        String reason = reason(cause);
        for (int i = 0; i < node.arguments.size(); i++) {
            Expression argument = node.arguments.get(i);
            reason = reason.replace(name(i), argument.isColumn() ? argument.text : "...");
        }
        return new InputException("Spark SQL cannot evaluate it row by row: " + reason, cause);
    }

    synchronized SparkSession session() {
        if (session == null) {
            SparkSession created = caller.spark().newSession();
            SETTINGS.forEach((key, value) -> created.conf().set(key, value));
            session = created;
        }
        return session;
    }

    static StructType schema(List<Expression> columns) {
        StructType schema = new StructType();
        for (Expression column : columns) {
            schema = schema.add(name(schema.size()), held(column.type()));
        }
        return schema;
    }

    /** The SQL type in which values pass to Spark and back. */
    static String held(ColumnType type) {
        return type.isNumeric() ? "double" : "string";
    }

    static String name(int column) {
        return "_" + column + "_";
    }

    /** A node's SQL, with its arguments in consecutive columns from the given one. */
    static String render(Expression node, int firstColumn) {
        String sql = node.text;
        for (int i = 0; i < node.arguments.size(); i++) {
            sql = sql.replaceFirst(SqlFunctions.HOLE, name(firstColumn + i));
        }
        return "(" + sql + ")";
    }

    /** Spark's message without its codes, its plan, or advice about a session that the user does not have. */
    static String reason(Exception cause) {
        return String.valueOf(cause.getMessage())
                .strip()
                .replaceFirst("^\\[[A-Z_.]+] ", "")
                .replaceFirst("(?s)(\\R| Did you mean one| on search path| ?SQLSTATE|; line \\d| ?\\(line \\d).*", "");
    }
}

package dev.flypaper.data.sql;

import dev.flypaper.column.ColumnType;
import dev.flypaper.expression.Expression;
import dev.flypaper.expression.SqlFunctions;
import dev.flypaper.spark.SparkProvider;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The session in which Spark SQL works on expressions. It is not the caller's, so that the caller's settings neither
 * matter nor change, and nothing of Spark SQL is loaded until a job needs it.
 */
public final class SqlSession {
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

    public SqlSession(SparkProvider caller) {
        this.caller = caller;
    }

    /** A table with a column of each node's type, from rows that hold only doubles and strings. */
    synchronized Dataset<Row> table(List<Expression> columns, BiFunction<SparkSession, StructType, Dataset<Row>> rows) {
        if (session == null) {
            SparkSession created = caller.spark().newSession();
            SETTINGS.forEach((key, value) -> created.conf().set(key, value));
            session = created;
        }
        StructType schema = new StructType();
        String[] typed = new String[columns.size()];
        for (int i = 0; i < typed.length; i++) {
            ColumnType type = columns.get(i).type();
            schema = schema.add(name(i), held(type));
            typed[i] = "CAST(" + name(i) + " AS " + (type.isDate() ? type.word() : held(type)) + ") AS " + name(i);
        }
        return rows.apply(session, schema).selectExpr(typed);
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

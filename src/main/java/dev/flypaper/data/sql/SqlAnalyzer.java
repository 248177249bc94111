package dev.flypaper.data.sql;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnType;
import dev.flypaper.expression.DateOperators;
import dev.flypaper.expression.Expression;
import dev.flypaper.expression.Operators;
import dev.flypaper.expression.SqlFunctions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.CreateArray;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import scala.runtime.BoxedUnit;

/** Has Spark's analyzer check and type a piece of SQL, without evaluating it. */
public final class SqlAnalyzer implements SqlFunctions {
    private final SqlSession session;

    /** The nodes whose result is a double, which passes from one function to the next as a column. */
    private final Set<Expression> doubles = new HashSet<>();

    private final Map<Expression, Expression> analyzed = new HashMap<>();

    public SqlAnalyzer(SqlSession session) {
        this.session = session;
    }

    /** Numbers reach Spark as doubles. Where it refuses that, whole numbers and truths are offered as what they are. */
    @Override
    public synchronized Expression sql(String template, List<Expression> arguments) {
        Expression plain = fill(template, arguments, false);
        try {
            return analyzed.computeIfAbsent(plain, this::analyze);
        } catch (InputException e) {
            return analyze(fill(template, arguments, true));
        }
    }

    /** Literals and Spark's own results are written into the SQL, where they keep their types. */
    private Expression fill(String template, List<Expression> arguments, boolean narrowed) {
        String[] pieces = template.split(HOLE, -1);
        StringBuilder sql = new StringBuilder(pieces[0]);
        List<Expression> passed = new ArrayList<>();
        for (int i = 0; i < arguments.size(); i++) {
            Expression argument = arguments.get(i);
            if (argument.literal() != null) {
                sql.append(argument.literal());
            } else if (argument.kind == Expression.Kind.SQL && !doubles.contains(argument)) {
                sql.append('(').append(argument.text).append(')');
                passed.addAll(argument.arguments);
            } else {
                sql.append(narrowed ? narrowing(argument) + "(" + HOLE + ")" : HOLE);
                passed.add(argument);
            }
            sql.append(pieces[i + 1]);
        }
        int depth = 0;
        for (int i = 0; i < sql.length(); i++) {
            depth += sql.charAt(i) == '(' ? 1 : sql.charAt(i) == ')' ? -1 : 0;
            Expression.checkDepth(depth);
        }
        return new Expression(Expression.Kind.SQL, ColumnType.TEXT, sql.toString(), passed);
    }

    /** The function, if any, that gives a node the type that it would have in Spark SQL. */
    private String narrowing(Expression node) {
        if (node.arguments.stream().anyMatch(part -> part.kind == Expression.Kind.DAYS)
                && node.type() == ColumnType.NUMBER) {
            return "make_dt_interval";
        }
        return node.type() == ColumnType.TRUTH ? "boolean" : isWhole(node) ? "int" : "";
    }

    private boolean isWhole(Expression node) {
        return switch (node.kind) {
            case NUMBER -> node.text.matches("-?\\d+");
            case SQL -> node.type() == ColumnType.NUMBER && !doubles.contains(node) && !node.text.contains("decimal");
            case ARITHMETIC ->
                node.text.matches("INT|FLOOR|CEIL")
                        || (node.text.matches("ADD|SUBTRACT|MULTIPLY|MOD|NEGATIVE")
                                && node.arguments.stream().allMatch(this::isWhole));
            default -> false;
        };
    }

    private Expression analyze(Expression node) {
        String sql = SqlSession.render(node, 0);
        Dataset<Row> result;
        try {
            Dataset<Row> empty =
                    session.table(node.arguments, (spark, schema) -> spark.createDataFrame(List.<Row>of(), schema));
            result = empty.selectExpr(sql);
            // A filter refuses aggregates, windows and generators.
            empty.where(sql + " IS NULL").schema();
        } catch (Exception e) {
            throw refusal(node, e);
        }
        DataType type = result.schema().fields()[0].dataType();
        Expression typed = new Expression(Expression.Kind.SQL, typeOf(type), node.text, labelled(node, result));
        if (type.equals(DataTypes.DoubleType)) {
            doubles.add(typed);
        }
        return typed;
    }

    /**
     * Looks at the casts that Spark would add. An argument that it would turn into text is given as its label: 2008 and
     * 01234, not 2008.0 and 1234.0. Text in quotes that it would turn into a null date is refused.
     */
    private static List<Expression> labelled(Expression node, Dataset<Row> result) {
        List<Expression> arguments = new ArrayList<>(node.arguments);
        for (Cast cast : casts(result)) {
            boolean list = cast.child() instanceof CreateArray
                    && cast.dataType().simpleString().equals("array<string>");
            if (list || (cast.dataType() instanceof StringType && cast.child() instanceof Attribute)) {
                cast.child().foreach(part -> {
                    if (part instanceof Attribute column) {
                        int index = Integer.parseInt(column.name().replace("_", ""));
                        arguments.set(index, Operators.label(arguments.get(index)));
                    }
                    return BoxedUnit.UNIT;
                });
            }
            if (typeOf(cast.dataType()).isDate()
                    && cast.child() instanceof Literal text
                    && text.value() != null
                    && cast.eval(null) == null) {
                throw DateOperators.notDate(text.value().toString());
            }
        }
        return arguments;
    }

    /** These two methods of Catalyst's are the same in Scala 2.12 and 2.13, unlike those that return a list. */
    private static List<Cast> casts(Dataset<Row> result) {
        List<Cast> casts = new ArrayList<>();
        result.queryExecution().analyzed().mapExpressions(whole -> {
            whole.foreach(part -> {
                if (part instanceof Cast cast) {
                    casts.add(cast);
                }
                return BoxedUnit.UNIT;
            });
            return whole;
        });
        return casts;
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
        String code = cause instanceof SparkThrowable fault ? String.valueOf(fault.getErrorClass()) : "";
        if (code.equals("UNRESOLVED_ROUTINE") && node.text.matches("(?s)\\w+\\(.*") && !node.text.contains("->")) {
            return SqlFunctions.unknown(node.text, "");
        }
        String reason = SqlSession.reason(cause);
        for (int i = 0; i < node.arguments.size(); i++) {
            Expression argument = node.arguments.get(i);
            reason = reason.replace(SqlSession.name(i), argument.isColumn() ? argument.text : "...");
        }
        String advice = code.startsWith("DATATYPE_MISMATCH") ? " Where it needs a whole number, write int(x)." : "";
        return new InputException("Spark SQL cannot evaluate it row by row: " + reason + advice, cause);
    }
}

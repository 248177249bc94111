package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnType;
import dev.flypaper.message.MessageText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The functions that are evaluated here, with exact slopes. Any other goes to Spark SQL. */
final class Functions {
    /** Functions of a, b and c in terms of others, by name and number of arguments. */
    private static final Map<String, String> REWRITTEN = Map.ofEntries(
            Map.entry("pi/0", String.valueOf(Math.PI)),
            Map.entry("e/0", String.valueOf(Math.E)),
            Map.entry("log/1", "ln(a)"),
            Map.entry("log/2", "ln(b) / ln(a)"),
            Map.entry("log2/1", "ln(a) / ln(2)"),
            Map.entry("power/2", "pow(a, b)"),
            Map.entry("pmod/2", "if(a % b < 0, (a % b + b) % b, a % b)"),
            Map.entry("try_divide/2", "a / b"),
            Map.entry("positive/1", "+a"),
            Map.entry("signum/1", "sign(a)"),
            Map.entry("ceiling/1", "ceil(a)"),
            Map.entry("round/1", "round(a, 0)"),
            Map.entry("bround/1", "bround(a, 0)"),
            Map.entry("cot/1", "1 / tan(a)"),
            Map.entry("sec/1", "1 / cos(a)"),
            Map.entry("csc/1", "1 / sin(a)"),
            Map.entry("acosh/1", "ln(a + sqrt(a - 1) * sqrt(a + 1))"),
            Map.entry("atanh/1", "(log1p(a) - log1p(-a)) / 2"),
            Map.entry("degrees/1", "a * (180 / pi())"),
            Map.entry("radians/1", "a * (pi() / 180)"),
            Map.entry("isnull/1", "a is null"),
            Map.entry("isnan/1", "a is null"),
            Map.entry("isnotnull/1", "a is not null"),
            Map.entry("nullif/2", "if(a = b, null, a)"),
            Map.entry("nvl/2", "coalesce(a, b)"),
            Map.entry("nanvl/2", "coalesce(a, b)"),
            Map.entry("ifnull/2", "coalesce(a, b)"),
            Map.entry("nvl2/3", "if(a is null, c, b)"));

    private static final Set<Arithmetic> UNNAMED = EnumSet.of(
            Arithmetic.ADD,
            Arithmetic.SUBTRACT,
            Arithmetic.MULTIPLY,
            Arithmetic.DIVIDE,
            Arithmetic.EQUAL,
            Arithmetic.LESS,
            Arithmetic.CHAIN);

    /** Spark's functions whose first argument is text, so that a number arrives as 2008 or 01234, not as 2008.0. */
    private static final Pattern OF_TEXT =
            Pattern.compile("substr(ing)?(_index)?|left|right|[lr]pad|[lrb]?trim|len(gth)?"
                    + "|char(acter)?_length|upper|lower|[ul]case|replace|reverse|translate|split(_part)?|instr|regexp.*"
                    + "|startswith|endswith|contains|to_date|to_timestamp");

    private Functions() {}

    /** A formula in a, b and c, which stand for the arguments. */
    static Expression formula(String formula, List<Expression> arguments) {
        return Parser.parse(formula, new Parser.Context() {
            @Override
            public Expression column(String name) {
                return arguments.get(name.charAt(0) - 'a');
            }

            @Override
            public boolean has(String name) {
                return name.length() == 1;
            }

            @Override
            public Expression sql(String template, List<Expression> parts) {
                throw new IllegalStateException(formula + " needs Spark");
            }
        });
    }

    static Expression call(String name, List<Expression> arguments, Parser.Context context) {
        String signature = name + "/" + arguments.size();
        String formula = REWRITTEN.get(signature);
        if (formula != null) {
            return formula(formula, arguments);
        }
        if (name.matches("string|double|float|int|bigint|boolean") && arguments.size() == 1) {
            return cast(arguments.get(0), name, context);
        }
        for (Arithmetic function : Arithmetic.values()) {
            if (function.name().equalsIgnoreCase(name) && !UNNAMED.contains(function)) {
                if (function.slopes.size() == arguments.size()
                        && arguments.stream().noneMatch(Functions::isSqlText)) {
                    return function.of(arguments.toArray(Expression[]::new));
                }
                if (name.matches("greatest|least")
                        && arguments.size() > 2
                        && arguments.get(0).type() == ColumnType.NUMBER) {
                    return Operators.join(arguments, function::of);
                }
            }
        }
        if (signature.equals("if/3")) {
            return Operators.choose(arguments.get(0), arguments.get(1), arguments.get(2));
        }
        if (signature.equals("factor/1")) {
            return new Expression(Expression.Kind.FACTOR, arguments.get(0).type(), "", arguments);
        }
        if (name.equals("coalesce") && !arguments.isEmpty()) {
            return Operators.join(arguments, Operators::coalesce);
        }
        List<Expression> passed = new ArrayList<>(arguments);
        for (int i = 0; i < passed.size(); i++) {
            if (name.startsWith("concat") || (i == 0 && OF_TEXT.matcher(name).matches())) {
                passed.set(i, Operators.label(passed.get(i)));
            }
        }
        String holes = String.join(", ", Collections.nCopies(passed.size(), SparkSql.HOLE));
        try {
            return context.sql(name + "(" + holes + ")", passed);
        } catch (InputException e) {
            List<String> known = Arrays.stream(Arithmetic.values())
                    .filter(function -> !UNNAMED.contains(function))
                    .map(function -> function.name().toLowerCase(Locale.ROOT))
                    .toList();
            if (!String.valueOf(e.getMessage()).matches("(?s).*Cannot resolve (routine|function).*")) {
                throw e;
            }
            throw new InputException("There is no function '" + name + "'." + MessageText.suggestion(name, known), e);
        }
    }

    static Expression cast(Expression value, String type, Parser.Context context) {
        if (type.equals("string")) {
            return value.kind == Expression.Kind.SQL && value.type() == ColumnType.TEXT
                    ? context.sql("CAST(" + SparkSql.HOLE + " AS STRING)", List.of(value))
                    : Operators.label(value);
        }
        boolean whole = type.matches("(tiny|small|big)?int|integer|long|short|byte");
        boolean real = type.matches("double|float|real");
        if (value.type() == ColumnType.LABELLED && (whole || real)) {
            Operators.requireNumber(value);
        }
        if (value.type() == ColumnType.NUMBER && (whole || real || type.equals("boolean"))) {
            return whole ? Arithmetic.INT.of(value) : formula(real ? "+a" : "a != 0", List.of(value));
        }
        if (whole && !isSqlText(value)) {
            return Arithmetic.INT.of(cast(value, "double", context));
        }
        return context.sql(
                "CAST(" + SparkSql.HOLE + " AS " + (real ? "double" : whole ? "bigint" : type) + ")", List.of(value));
    }

    /** A result of Spark's that may be a date or an array, which only Spark can work with. */
    static boolean isSqlText(Expression node) {
        return node.kind == Expression.Kind.SQL && node.type() == ColumnType.TEXT;
    }
}

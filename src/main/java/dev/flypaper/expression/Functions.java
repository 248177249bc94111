package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnType;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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

    private static final Map<String, Arithmetic> NAMED = EnumSet.range(Arithmetic.AND, Arithmetic.ASINH).stream()
            .collect(Collectors.toMap(function -> function.name().toLowerCase(Locale.ROOT), function -> function));

    /** In alphabetical order, for messages. */
    static final List<String> NAMES = Stream.of(NAMED.keySet(), REWRITTEN.keySet(), Set.of("if", "coalesce"))
            .flatMap(Set::stream)
            .map(signature -> signature.replaceFirst("/.*", ""))
            .distinct()
            .sorted()
            .toList();

    private Functions() {}

    /** A formula in a, b and c, which stand for the arguments. */
    static Expression formula(String formula, List<Expression> arguments, SqlFunctions sql) {
        return Parser.parse(
                formula, new Scope(Scope.Subject.ARGUMENTS, name -> arguments.get(name.charAt(0) - 'a'), sql));
    }

    static Expression formula(String formula, Expression... arguments) {
        return formula(formula, List.of(arguments), SqlFunctions.NONE);
    }

    static Expression call(String name, List<Expression> arguments, Scope scope) {
        String signature = name + "/" + arguments.size();
        AmbiguityChecks.call(name, arguments, scope);
        String formula = REWRITTEN.get(signature);
        if (formula != null) {
            return formula(formula, arguments, scope.functions());
        }
        if (signature.matches("(string|double|float|int|bigint|boolean|date|timestamp)/1")) {
            return cast(arguments.get(0), name, scope);
        }
        if (signature.matches("to_(date|timestamp)/1") && arguments.get(0).kind == Expression.Kind.TEXT) {
            return cast(arguments.get(0), name.substring("to_".length()), scope);
        }
        if (name.matches("and|or") && arguments.size() > 1) {
            AmbiguityChecks.junction(arguments, false, scope);
            return Operators.join(arguments, (name.equals("and") ? Arithmetic.AND : Arithmetic.OR)::of);
        }
        Arithmetic function = NAMED.get(name);
        boolean extreme = name.matches("greatest|least");
        boolean numbers = arguments.stream()
                .allMatch(node -> !isSqlText(node) && !(extreme && node.type().isDate()));
        if (function != null && numbers && extreme && arguments.size() > 1) {
            // Of columns these skip a missing value, as in SQL. A term that has no value might be the greatest.
            String pair = scope.subject() == Scope.Subject.TERMS ? "if(a + b is null, null, c)" : "c";
            return Operators.join(arguments, (a, b) -> formula(pair, a, b, function.of(a, b)));
        }
        if (function != null && numbers && function.slopes.size() == arguments.size()) {
            return function.of(arguments.toArray(Expression[]::new));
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
        Expression foreign = ForeignFunctions.call(name, arguments, scope);
        return foreign != null ? foreign : sql(name, arguments, scope);
    }

    private static Expression sql(String name, List<Expression> arguments, Scope scope) {
        if (name.contains(".")) {
            throw SqlFunctions.unknown(
                    name, " Write a function with no prefix, and before its arguments, as in abs(x).");
        }
        if (name.equals("date") && !arguments.isEmpty()) {
            throw new InputException("Make a date with make_date(year, month, day) or to_date(x, 'd/M/yyyy').");
        }
        // These would take a number as a double, where Spark's other functions of text ask for text.
        boolean labels = name.equals("to_timestamp")
                || (name.matches("format_string|printf")
                        && !arguments.isEmpty()
                        && arguments.get(0).text.matches("([^%]|%s)*+"));
        String holes = String.join(", ", Collections.nCopies(arguments.size(), SqlFunctions.HOLE));
        return scope.functions()
                .sql(
                        name + "(" + holes + ")",
                        labels ? arguments.stream().map(Operators::label).toList() : arguments);
    }

    static Expression cast(Expression value, String type, Scope scope) {
        boolean whole = type.matches("(tiny|small|big)?int|integer|long|short|byte");
        boolean real = type.matches("double|float|real");
        if (type.equals("string") && !isSqlText(value)) {
            return Operators.label(value);
        }
        if (value.kind == Expression.Kind.TEXT && type.matches("date|timestamp.*")) {
            return DateOperators.cast(value.text, type, scope);
        }
        if (value.type().isNumeric() && type.equals("date")) {
            throw new InputException(DateOperators.NUMBER_AS_DATE);
        }
        if (value.type().isNumeric() && type.equals("boolean")) {
            return formula("a != 0", value);
        }
        if ((whole || real) && value.type() != ColumnType.TEXT && value.type() != ColumnType.TIMESTAMP) {
            boolean literal = value.kind == Expression.Kind.NUMBER && value.text.matches("\\d+");
            return whole
                    ? Arithmetic.INT.of(value)
                    : literal ? Expression.number(value.text + "D") : Operators.requireNumber(value);
        }
        if (whole && !isSqlText(value)) {
            return Arithmetic.INT.of(cast(value, "double", scope));
        }
        String target = real ? "double" : whole ? "bigint" : type;
        return scope.functions().sql("CAST(" + SqlFunctions.HOLE + " AS " + target + ")", List.of(value));
    }

    /** A result of Spark's that may be an interval or an array, which only Spark can work with. */
    static boolean isSqlText(Expression node) {
        return node.kind == Expression.Kind.SQL && node.type() == ColumnType.TEXT;
    }
}

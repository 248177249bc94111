package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Parses the common part of Spark SQL's expression grammar, with the same precedence. A call or a whole expression in
 * any other syntax is handed to Spark as it was written.
 */
final class Parser {
    /** What names mean. */
    interface Context {
        /** Refuses an unknown column. */
        Expression column(String name);

        boolean has(String name);

        /** A node that Spark evaluates, refusing what it cannot. */
        Expression sql(String template, List<Expression> arguments);
    }

    /** Syntax that this parser does not know. */
    private static final class Unknown extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private static final int DEEPEST = 100;
    private static final Map<String, Arithmetic> SIGNS = Map.of(
            "+",
            Arithmetic.ADD,
            "-",
            Arithmetic.SUBTRACT,
            "*",
            Arithmetic.MULTIPLY,
            "/",
            Arithmetic.DIVIDE,
            "%",
            Arithmetic.MOD);

    private final List<Token> tokens;
    private final Context context;
    private int at;
    private int depth;

    private Parser(List<Token> tokens, Context context) {
        this.tokens = tokens;
        this.context = context;
    }

    static Expression parse(String expression, Context context) {
        List<Token> tokens = Token.split(expression);
        ExpressionGuard.screen(tokens);
        Parser parser = new Parser(tokens, context);
        try {
            Expression node = parser.or();
            if (parser.at == tokens.size() - 1) {
                return node;
            }
            throw new Unknown();
        } catch (Unknown e) {
            return ExpressionGuard.of(tokens.subList(0, tokens.size() - 1), context);
        }
    }

    private Expression or() {
        if (++depth > DEEPEST) {
            throw new InputException("It is nested more than " + DEEPEST + " deep.");
        }
        Expression node = Operators.join(separated("or", this::and), Arithmetic.OR::of);
        depth--;
        return node;
    }

    private Expression and() {
        return Operators.join(separated("and", this::not), Arithmetic.AND::of);
    }

    private Expression not() {
        return take("not", "!") != null ? Arithmetic.NOT.of(not()) : predicate(comparison());
    }

    private Expression predicate(Expression value) {
        boolean is = take("is") != null;
        boolean negated = take("not") != null;
        String word = is
                ? take("null", "true", "false", "distinct")
                : take("between", "in", "like", "ilike", "rlike", "regexp");
        if (word == null) {
            if (is || negated) {
                throw new Unknown();
            }
            return value;
        }
        Expression test = switch (word) {
            case "null" -> Operators.isNull(value);
            case "true" -> Functions.formula("coalesce(a != 0, 0)", List.of(value));
            case "false" -> Functions.formula("coalesce(a = 0, 0)", List.of(value));
            case "distinct" -> Arithmetic.NOT.of(binary("<=>", value, after("from", this::comparison)));
            case "between" ->
                Arithmetic.AND.of(binary(">=", value, sum()), binary("<=", value, after("and", this::sum)));
            case "in" -> {
                List<Expression> items = closed(after("(", () -> separated(",", this::or)));
                yield Operators.join(
                        items.stream().map(item -> binary("=", value, item)).toList(), Arithmetic.OR::of);
            }
            default -> sql(Operators.label(value), word, sum());
        };
        return negated ? Arithmetic.NOT.of(test) : test;
    }

    private Expression comparison() {
        return chain(this::sum, "=", "==", "!=", "<>", "<", "<=", ">", ">=", "<=>");
    }

    private Expression sum() {
        return chain(() -> chain(this::signed, "*", "/", "%", "div"), "+", "-", "||");
    }

    private Expression chain(Supplier<Expression> operand, String... signs) {
        Expression node = operand.get();
        for (String sign = take(signs); sign != null; sign = take(signs)) {
            node = binary(sign, node, operand.get());
        }
        return node;
    }

    private Expression binary(String sign, Expression left, Expression right) {
        if (sign.equals("||")) {
            return sql(Operators.label(left), sign, Operators.label(right));
        }
        if (Functions.isSqlText(left) || Functions.isSqlText(right)) {
            return sql(left, sign, right);
        }
        if (sign.equals("div")) {
            return Arithmetic.INT.of(Arithmetic.DIVIDE.of(left, right));
        }
        Arithmetic arithmetic = SIGNS.get(sign);
        return arithmetic != null ? arithmetic.of(left, right) : Operators.compare(sign, left, right);
    }

    private Expression sql(Expression left, String sign, Expression right) {
        return context.sql(SparkSql.HOLE + " " + sign + " " + SparkSql.HOLE, List.of(left, right));
    }

    private Expression signed() {
        String sign = take("-", "+");
        if (sign == null) {
            return primary();
        }
        Expression value = signed();
        Operators.requireNumber(value);
        if (sign.equals("+")) {
            return value;
        }
        return value.kind == Expression.Kind.NUMBER && value.text.matches("[\\d.].*")
                ? Expression.number("-" + value.text)
                : Arithmetic.NEGATIVE.of(value);
    }

    private Expression primary() {
        Token token = tokens.get(at++);
        return switch (token.kind()) {
            case NUMBER -> Expression.number(token.sql());
            case STRING -> Expression.text(token.text());
            case NAME -> context.column(token.text());
            case WORD -> word(token);
            default -> {
                if (!token.is("(")) {
                    throw new Unknown();
                }
                yield closed(or());
            }
        };
    }

    private Expression word(Token token) {
        String word = token.text().toLowerCase(Locale.ROOT);
        Token next = tokens.get(at);
        if (word.equals("case") && (tokens.stream().anyMatch(other -> other.is("when")) || !context.has(word))) {
            return cases(next.is("when") ? null : or());
        }
        if (next.is("(")) {
            return call(word);
        }
        if (word.matches("null|true|false")) {
            return Expression.number(word.toUpperCase(Locale.ROOT));
        }
        if (next.kind() == Token.Kind.STRING && word.matches("date|timestamp")) {
            return ExpressionGuard.of(tokens.subList(at - 1, ++at), context);
        }
        if (next.kind() == Token.Kind.STRING || next.kind() == Token.Kind.NUMBER || next.is("->")) {
            throw new Unknown();
        }
        return context.column(token.text());
    }

    private Expression cases(@Nullable Expression subject) {
        List<Expression> conditions = new ArrayList<>();
        List<Expression> results = new ArrayList<>();
        do {
            Expression condition = after("when", this::or);
            conditions.add(subject == null ? condition : binary("=", subject, condition));
            results.add(after("then", this::or));
        } while (tokens.get(at).is("when"));
        results.add(take("else") != null ? or() : Expression.NULL);
        return after("end", () -> Operators.first(conditions, results));
    }

    private Expression call(String name) {
        int start = at++ - 1;
        int outer = depth;
        try {
            if (name.matches("(try_)?cast")) {
                Expression value = or();
                Token type = after("as", () -> tokens.get(at++));
                if (type.kind() != Token.Kind.WORD) {
                    throw new Unknown();
                }
                return Functions.cast(value, closed(type.text().toLowerCase(Locale.ROOT)), context);
            }
            if (ExpressionGuard.takesKeyword(name)) {
                throw new Unknown();
            }
            return Functions.call(name, closed(tokens.get(at).is(")") ? List.of() : separated(",", this::or)), context);
        } catch (Unknown e) {
            depth = outer;
            at = ExpressionGuard.afterBracket(tokens, start + 1);
            return ExpressionGuard.of(tokens.subList(start, at), context);
        }
    }

    private List<Expression> separated(String separator, Supplier<Expression> item) {
        List<Expression> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (take(separator) != null);
        return items;
    }

    private <T> T after(String word, Supplier<T> rest) {
        if (take(word) == null) {
            throw new Unknown();
        }
        return rest.get();
    }

    private <T> T closed(T value) {
        return after(")", () -> value);
    }

    private @Nullable String take(String... words) {
        for (String word : words) {
            if (tokens.get(at).is(word)) {
                at++;
                return word;
            }
        }
        return null;
    }
}

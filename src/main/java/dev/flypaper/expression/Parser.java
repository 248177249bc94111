package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Labels;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Parses an expression into typed nodes by recursive descent. The grammar and precedence are Spark SQL's, except that
 * {@code ^} is a power, which binds tighter than a minus sign.
 */
public final class Parser {
    /** Syntax that this parser does not know. */
    private static final class Unknown extends RuntimeException {}

    private static final int DEEPEST = 100;
    private static final String[] COMPARISONS = {"=", "==", "!=", "<>", "<", "<=", ">", ">=", "<=>"};

    private final Tokens tokens;
    private final Scope scope;
    private int depth;

    private Parser(Tokens tokens, Scope scope) {
        this.tokens = tokens;
        this.scope = scope;
    }

    /** Refuses a fault of syntax or of types. */
    public static Expression parse(String expression, Scope scope) {
        List<Token> all = Token.split(expression, scope.subject() == Scope.Subject.TERMS);
        ExpressionGuard.screen(all, scope.subject());
        Parser parser = new Parser(new Tokens(all), scope);
        try {
            return parser.closed(parser.or(), "");
        } catch (Unknown e) {
            if (scope.subject() == Scope.Subject.ROWS) {
                return SqlPassthrough.of(all, scope);
            }
            throw new InputException(
                    "Syntax error at character " + (parser.tokens.peek(0).start() + 1)
                            + ". Put backticks around a term whose name has spaces or signs.",
                    e);
        }
    }

    /** Takes a step with an expression, and names it and its job key in any refusal. */
    public static <T> T located(String key, String expression, Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException e) {
            throw new InputException("In " + key + ", " + Labels.quoted(expression) + ": " + e.getMessage(), e);
        }
    }

    private Expression or() {
        return Operators.join(separated("or", this::and), Arithmetic.OR::of);
    }

    private Expression and() {
        return Operators.join(separated("and", this::not), Arithmetic.AND::of);
    }

    private Expression not() {
        return tokens.take("not", "!") != null ? Arithmetic.NOT.of(nested(this::not)) : predicate(comparison());
    }

    private Expression predicate(Expression value) {
        boolean is = tokens.take("is") != null;
        boolean negated = tokens.take("not") != null;
        String word = is
                ? tokens.take("null", "unknown", "true", "false", "distinct")
                : tokens.take("between", "in", "like", "ilike", "rlike", "regexp");
        if (word == null) {
            if (is || negated) {
                throw new Unknown();
            }
            return value;
        }
        Expression test = switch (word) {
            case "null", "unknown" -> Operators.isNull(value);
            case "true" -> Functions.formula("coalesce(a != 0, false)", value);
            case "false" -> Functions.formula("coalesce(a = 0, false)", value);
            case "distinct" -> Arithmetic.NOT.of(binary("<=>", value, after("from", this::comparison)));
            case "between" ->
                Arithmetic.AND.of(binary(">=", value, sum()), binary("<=", value, after("and", this::sum)));
            case "in" ->
                Operators.join(
                        list().stream().map(item -> binary("=", value, item)).toList(), Arithmetic.OR::of);
            default -> Operators.sql(Operators.label(value), word, sum(), scope);
        };
        return negated ? Arithmetic.NOT.of(test) : test;
    }

    /** Without brackets, the truth that one comparison gives may only be equated with another truth. */
    private Expression comparison() {
        Expression node = sum();
        boolean chained = false;
        for (String sign = tokens.take(COMPARISONS); sign != null; sign = tokens.take(COMPARISONS)) {
            Expression right = sum();
            if (chained && (right.type() != ColumnType.TRUTH || sign.matches("[<>]=?"))) {
                throw new InputException("Comparisons cannot be chained, since the first gives true or false. Write"
                        + " \"x between 1 and 5\", or join two comparisons with 'and' or 'or'.");
            }
            node = binary(sign, node, right);
            chained = true;
        }
        return node;
    }

    /** Terms are added from the left. A very long sum is added in halves, so that it does not make a deep tree. */
    private Expression sum() {
        Expression node = product();
        List<Expression> runs = new ArrayList<>();
        int terms = 0;
        for (String sign = tokens.take("+", "-", "||"); sign != null; sign = tokens.take("+", "-", "||")) {
            if (++terms % DEEPEST == 0 && node.type().isNumeric()) {
                runs.add(node);
                node = Expression.ZERO;
            }
            node = binary(sign, node, product());
        }
        runs.add(node);
        return Operators.join(runs, Arithmetic.ADD::of);
    }

    private Expression product() {
        Expression node = signed();
        for (String sign = tokens.take("*", "/", "%", "div"); sign != null; sign = tokens.take("*", "/", "%", "div")) {
            node = binary(sign, node, signed());
        }
        return node;
    }

    private Expression signed() {
        String sign = tokens.take("-", "+");
        if (sign != null) {
            return Operators.signed(sign, nested(this::signed));
        }
        Expression base = nested(this::primary);
        return tokens.take("^", "**") != null ? binary("^", base, nested(this::signed)) : base;
    }

    private Expression primary() {
        return switch (tokens.peek(0).kind()) {
            case NUMBER -> Expression.number(tokens.next().sql());
            case STRING -> Expression.text(tokens.next().text());
            case NAME -> scope.columns().apply(tokens.next().text());
            case WORD -> word(tokens.next().text());
            case SIGN, END -> closed(after("(", () -> nested(this::or)), ")");
        };
    }

    private Expression word(String name) {
        String word = name.toLowerCase(Locale.ROOT);
        if (word.equals("case") && tokens.tokens.stream().anyMatch(token -> token.is("when"))) {
            return cases(tokens.peek(0).is("when") ? null : or());
        }
        if (tokens.peek(0).is("(")) {
            return call(word);
        }
        if (word.matches("null|true|false")) {
            return Expression.number(word.toUpperCase(Locale.ROOT));
        }
        if (word.matches("date|timestamp(_[ln]tz)?") && tokens.peek(0).kind() == Token.Kind.STRING) {
            return Functions.cast(primary(), word, scope);
        }
        if (tokens.peek(0).kind() == Token.Kind.STRING
                || tokens.peek(0).kind() == Token.Kind.NUMBER
                || tokens.peek(0).is("->")) {
            throw new Unknown();
        }
        return scope.columns().apply(name);
    }

    private Expression call(String name) {
        int start = tokens.at - 1;
        try {
            if (name.matches("(try_)?cast")) {
                Expression value = after("(", this::or);
                return Functions.cast(
                        value, closed(after("as", tokens::next), ")").sql().toLowerCase(Locale.ROOT), scope);
            }
            if (!name.matches(SqlPassthrough.KEYWORD_FIRST)) {
                return Functions.call(name, tokens.peek(1).is(")") ? closed(after("(", List::of), ")") : list(), scope);
            }
        } catch (Unknown e) {
            // Spark SQL may know it.
        }
        return SqlPassthrough.of(tokens.call(start), scope);
    }

    private Expression cases(@Nullable Expression subject) {
        List<Expression> conditions = new ArrayList<>();
        List<Expression> results = new ArrayList<>();
        do {
            Expression condition = after("when", this::or);
            conditions.add(subject == null ? condition : binary("=", subject, condition));
            results.add(after("then", this::or));
        } while (tokens.peek(0).is("when"));
        results.add(tokens.take("else") != null ? or() : Expression.NULL);
        return after("end", () -> Operators.first(conditions, results));
    }

    private Expression binary(String sign, Expression left, Expression right) {
        return Operators.binary(sign, left, right, scope);
    }

    private List<Expression> list() {
        return closed(after("(", () -> separated(",", () -> nested(this::or))), ")");
    }

    private List<Expression> separated(String separator, Supplier<Expression> item) {
        List<Expression> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (tokens.take(separator) != null);
        return items;
    }

    private <T> T after(String word, Supplier<T> rest) {
        if (tokens.take(word) == null) {
            throw new Unknown();
        }
        return rest.get();
    }

    private <T> T closed(T value, String closing) {
        return after(closing, () -> value);
    }

    /** Every recursion passes through here, a bracket twice. */
    private Expression nested(Supplier<Expression> part) {
        if (++depth > 2 * DEEPEST) {
            throw new InputException("It is nested more than " + DEEPEST + " deep.");
        }
        Expression node = part.get();
        depth--;
        return node;
    }
}

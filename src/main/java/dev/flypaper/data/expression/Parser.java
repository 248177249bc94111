package dev.flypaper.data.expression;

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
        Node column(String name);

        boolean has(String name);

        /** A node that Spark evaluates, refusing what it cannot. */
        Node sql(String template, List<Node> arguments);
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

    static Node parse(String expression, Context context) {
        List<Token> tokens = Token.split(expression);
        Verbatim.screen(tokens);
        Parser parser = new Parser(tokens, context);
        try {
            Node node = parser.or();
            if (parser.at == tokens.size() - 1) {
                return node;
            }
            throw new Unknown();
        } catch (Unknown e) {
            return Verbatim.of(tokens.subList(0, tokens.size() - 1), context);
        }
    }

    private Node or() {
        if (++depth > DEEPEST) {
            throw new InputException("It is nested more than " + DEEPEST + " deep.");
        }
        Node node = Operators.join(separated("or", this::and), Arithmetic.OR::of);
        depth--;
        return node;
    }

    private Node and() {
        return Operators.join(separated("and", this::not), Arithmetic.AND::of);
    }

    private Node not() {
        return take("not", "!") != null ? Arithmetic.NOT.of(not()) : predicate(comparison());
    }

    private Node predicate(Node value) {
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
        Node test = switch (word) {
            case "null" -> Operators.isNull(value);
            case "true" -> Functions.formula("coalesce(a != 0, 0)", List.of(value));
            case "false" -> Functions.formula("coalesce(a = 0, 0)", List.of(value));
            case "distinct" -> Arithmetic.NOT.of(binary("<=>", value, after("from", this::comparison)));
            case "between" ->
                Arithmetic.AND.of(binary(">=", value, sum()), binary("<=", value, after("and", this::sum)));
            case "in" -> {
                List<Node> items = closed(after("(", () -> separated(",", this::or)));
                yield Operators.join(
                        items.stream().map(item -> binary("=", value, item)).toList(), Arithmetic.OR::of);
            }
            default -> sql(Operators.label(value), word, sum());
        };
        return negated ? Arithmetic.NOT.of(test) : test;
    }

    private Node comparison() {
        return chain(this::sum, "=", "==", "!=", "<>", "<", "<=", ">", ">=", "<=>");
    }

    private Node sum() {
        return chain(() -> chain(this::signed, "*", "/", "%", "div"), "+", "-", "||");
    }

    private Node chain(Supplier<Node> operand, String... signs) {
        Node node = operand.get();
        for (String sign = take(signs); sign != null; sign = take(signs)) {
            node = binary(sign, node, operand.get());
        }
        return node;
    }

    private Node binary(String sign, Node left, Node right) {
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

    private Node sql(Node left, String sign, Node right) {
        return context.sql(SparkSql.HOLE + " " + sign + " " + SparkSql.HOLE, List.of(left, right));
    }

    private Node signed() {
        String sign = take("-", "+");
        if (sign == null) {
            return primary();
        }
        Node value = signed();
        Operators.requireNumber(value);
        if (sign.equals("+")) {
            return value;
        }
        return value.kind == Node.Kind.NUMBER && value.text.matches("[\\d.].*")
                ? Node.number("-" + value.text)
                : Arithmetic.NEGATIVE.of(value);
    }

    private Node primary() {
        Token token = tokens.get(at++);
        return switch (token.kind()) {
            case NUMBER -> Node.number(token.sql());
            case STRING -> Node.text(token.text());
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

    private Node word(Token token) {
        String word = token.text().toLowerCase(Locale.ROOT);
        Token next = tokens.get(at);
        if (word.equals("case") && (tokens.stream().anyMatch(other -> other.is("when")) || !context.has(word))) {
            return cases(next.is("when") ? null : or());
        }
        if (next.is("(")) {
            return call(word);
        }
        if (word.matches("null|true|false")) {
            return Node.number(word.toUpperCase(Locale.ROOT));
        }
        if (next.kind() == Token.Kind.STRING && word.matches("date|timestamp")) {
            return Verbatim.of(tokens.subList(at - 1, ++at), context);
        }
        if (next.kind() == Token.Kind.STRING || next.kind() == Token.Kind.NUMBER || next.is("->")) {
            throw new Unknown();
        }
        return context.column(token.text());
    }

    private Node cases(@Nullable Node subject) {
        List<Node> conditions = new ArrayList<>();
        List<Node> results = new ArrayList<>();
        do {
            Node condition = after("when", this::or);
            conditions.add(subject == null ? condition : binary("=", subject, condition));
            results.add(after("then", this::or));
        } while (tokens.get(at).is("when"));
        results.add(take("else") != null ? or() : Node.NULL);
        return after("end", () -> Operators.first(conditions, results));
    }

    private Node call(String name) {
        int start = at++ - 1;
        int outer = depth;
        try {
            if (name.matches("(try_)?cast")) {
                Node value = or();
                Token type = after("as", () -> tokens.get(at++));
                if (type.kind() != Token.Kind.WORD) {
                    throw new Unknown();
                }
                return Functions.cast(value, closed(type.text().toLowerCase(Locale.ROOT)), context);
            }
            if (Verbatim.takesKeyword(name)) {
                throw new Unknown();
            }
            return Functions.call(name, closed(tokens.get(at).is(")") ? List.of() : separated(",", this::or)), context);
        } catch (Unknown e) {
            depth = outer;
            at = Verbatim.afterBracket(tokens, start + 1);
            return Verbatim.of(tokens.subList(start, at), context);
        }
    }

    private List<Node> separated(String separator, Supplier<Node> item) {
        List<Node> items = new ArrayList<>();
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

package dev.flypaper.expression;

import static dev.flypaper.expression.SqlFunctions.HOLE;

import dev.flypaper.api.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Parses calls, casts, subscripts, intervals and patterns, in which Spark SQL has keywords of its own. The keywords go
 * into a template, and the operands between them are expressions like any other.
 */
record SqlSyntax(Tokens tokens, Scope scope) {
    private static final String[] SUFFIXES = {"::", "[", ".", "collate"};
    private static final Pattern KEYWORD_FIRST =
            Pattern.compile("(?i)(extract|timestampadd|timestampdiff) \\w+|trim (both|leading|trailing)");
    private static final Pattern UNIT =
            Pattern.compile("(?i)(year|month|week|day|hour|minute|(milli|micro)?second)s?|to");

    /** What follows a function's opening bracket. */
    Expression call(String name, Supplier<Expression> operand) {
        if (name.matches("(try_)?cast")) {
            Expression value = operand.get();
            tokens.expect("as");
            Expression cast = Functions.cast(value, type(), scope);
            tokens.expect(")");
            return cast;
        }
        StringJoiner sql = new StringJoiner(" ");
        List<Expression> arguments = new ArrayList<>();
        String separator = tokens.peek(0).is(")") ? null : "";
        if (KEYWORD_FIRST.matcher(name + " " + tokens.peek(0).sql()).matches()) {
            sql.add(tokens.next().text());
            separator = tokens.peek(0).is(",") || tokens.peek(0).is("from")
                    ? tokens.next().text()
                    : "";
        }
        for (; separator != null; separator = tokens.take(",", "from", "for", "placing", "in")) {
            sql.add(separator);
            if (isLambda()) {
                lambda(sql, arguments);
            } else {
                arguments.add(operand.get());
                sql.add(HOLE);
            }
        }
        tokens.expect(")");
        return sql.toString().matches("[ ," + HOLE + "]*")
                ? Functions.call(name, arguments, scope)
                : scope.functions().sql(name + "(" + sql + ")", arguments);
    }

    /** The value with any {@code ::type}, {@code [index]}, {@code .field} and collation that follow it. */
    Expression suffixed(Expression value, Supplier<Expression> index) {
        Expression node = value;
        for (String sign = tokens.take(SUFFIXES); sign != null; sign = tokens.take(SUFFIXES)) {
            if (sign.equals("::")) {
                node = Functions.cast(node, type(), scope);
            } else if (sign.equals("collate")) {
                node = scope.functions().sql(HOLE + " collate " + tokens.word(), List.of(node));
            } else if (!Functions.isSqlText(node)) {
                throw sign.equals("[") ? new InputException(ForeignSpellings.LAG) : tokens.fault("an operator");
            } else if (sign.equals(".")) {
                node = scope.functions().sql(HOLE + "." + tokens.word(), List.of(node));
            } else {
                node = scope.functions().sql(HOLE + "[" + HOLE + "]", List.of(node, index.get()));
                tokens.expect("]");
            }
        }
        return node;
    }

    /** Several values in brackets. Spark compares two such rows only if their fields have the same names and types. */
    Expression row(List<Expression> items) {
        List<Expression> fields = new ArrayList<>();
        for (Expression item : items) {
            fields.add(Expression.text("field " + fields.size() / 2));
            fields.add(item.isFactor() ? item : Functions.cast(item, "double", scope));
        }
        return Functions.call("named_struct", fields, scope);
    }

    /** What follows {@code like} or one of its kin. */
    Expression like(Expression value, String word, Supplier<Expression> pattern) {
        AmbiguityChecks.quotedName(value, scope);
        String quantifier = tokens.peek(1).is("(") ? tokens.take("any", "some", "all") : null;
        if (quantifier == null) {
            List<Expression> sides = List.of(value, pattern.get());
            String escape = tokens.take("escape") == null
                    ? ""
                    : " escape " + tokens.next().sql();
            return scope.functions().sql(HOLE + " " + word + " " + HOLE + escape, sides);
        }
        List<Expression> tests = new ArrayList<>();
        while (tokens.take(tests.isEmpty() ? "(" : ",") != null) {
            tests.add(Operators.sql(value, word, pattern.get(), scope));
        }
        tokens.expect(")");
        return Operators.join(tests, (quantifier.equals("all") ? Arithmetic.AND : Arithmetic.OR)::of);
    }

    /** Whether an amount of time follows. */
    boolean isInterval() {
        int amount = tokens.peek(0).is("-") || tokens.peek(0).is("+") ? 1 : 0;
        return tokens.peek(amount).kind() == Token.Kind.STRING
                || (tokens.peek(amount).kind() == Token.Kind.NUMBER
                        && UNIT.matcher(tokens.peek(amount + 1).sql()).matches());
    }

    Expression interval() {
        StringJoiner sql = new StringJoiner(" ").add("interval");
        while (isInterval() || UNIT.matcher(tokens.peek(0).sql()).matches()) {
            Token token = tokens.next();
            sql.add(token.kind() == Token.Kind.NUMBER ? token.digits() : token.sql());
        }
        return scope.functions().sql(sql.toString(), List.of());
    }

    /** Such as {@code int}, {@code decimal(10, 1)} or {@code array<int>}. */
    private String type() {
        StringBuilder type = new StringBuilder(tokens.word());
        if (tokens.peek(0).is("(") || type.toString().matches("(?i)array|map|struct|interval")) {
            do {
                type.append(' ').append(tokens.next().sql());
            } while (!tokens.peek(-1).is(")")
                    && tokens.peek(0).kind() != Token.Kind.END
                    && (type.indexOf("(") > 0 || !tokens.peek(0).is(")")));
        }
        return type.toString().toLowerCase(Locale.ROOT);
    }

    private boolean isLambda() {
        int ahead = 1;
        while (tokens.peek(0).is("(") && tokens.peek(ahead + 1).is(",")) {
            ahead += 2;
        }
        return tokens.peek(ahead == 1 && !tokens.peek(0).is("(") ? 1 : ahead + 2)
                .is("->");
    }

    /** A lambda's parameters have types that only Spark knows, so it goes to Spark as written. */
    private void lambda(StringJoiner sql, List<Expression> arguments) {
        List<Token> body = tokens.argument();
        List<String> parameters = body.stream()
                .takeWhile(token -> !token.is("->"))
                .map(Token::text)
                .toList();
        for (int i = 0; i < body.size(); i++) {
            Token token = body.get(i);
            if (token.is("^") || token.is("**")) {
                throw new InputException("Within a lambda, write a power as pow(x, 2).");
            }
            boolean name = token.kind() == Token.Kind.NAME
                    || (token.kind() == Token.Kind.WORD
                            && !(i + 1 < body.size() && body.get(i + 1).is("("))
                            && !(i > 0 && body.get(i - 1).is("as"))
                            && !token.isKeyword());
            if (name && !parameters.contains(token.text())) {
                arguments.add(scope.columns().apply(token.text()));
                sql.add(HOLE);
            } else {
                sql.add(token.sql());
            }
        }
    }
}

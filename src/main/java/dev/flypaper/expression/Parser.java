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
 * {@code ^} is a power, which binds tighter than a minus sign. Signs that only Stata, R or Python has bind as they do there.
 */
public final class Parser {
    private static final int DEEPEST = 100;
    private static final String[] COMPARISONS = Comparisons.SIGNS.toArray(String[]::new);
    private static final String[] PRODUCTS = {"*", "/", "%", "div", "//"};

    private final Tokens tokens;
    private final Scope scope;
    private final SqlSyntax sqlSyntax;
    private int depth;

    private Parser(Tokens tokens, Scope scope) {
        this.tokens = tokens;
        this.scope = scope;
        sqlSyntax = new SqlSyntax(tokens, scope);
    }

    /** Refuses a fault of syntax or of types. */
    public static Expression parse(String expression, Scope scope) {
        List<Token> all = Token.split(expression, scope.subject() == Scope.Subject.TERMS);
        ExpressionGuard.screen(expression, all, scope.subject());
        Parser parser = new Parser(new Tokens(expression, all), scope);
        Expression node = parser.or();
        if (parser.tokens.peek(0).kind() != Token.Kind.END) {
            throw parser.tokens.fault("an operator");
        }
        return node;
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
        return junction(Arithmetic.OR, this::and, "or", "|");
    }

    private Expression and() {
        return junction(Arithmetic.AND, this::not, "and", "&", "&&");
    }

    private Expression junction(Arithmetic operator, Supplier<Expression> operand, String... signs) {
        int start = tokens.place();
        List<Expression> operands = separated(operand, signs);
        AmbiguityChecks.junction(operands, operands.size() > 1 && tokens.passed(start, "|", "&", "&&"), scope);
        return Operators.join(operands, operator::of);
    }

    /** A negation covers all the arithmetic after it in SQL and R, but only the next operand in Stata and Excel. */
    private Expression not() {
        String sign = tokens.take("not", "!", "~");
        int start = tokens.place();
        if (sign == null) {
            Expression node = predicate(comparison());
            if (node.type() == ColumnType.TRUTH && tokens.passed(start, "||")) {
                scope.warn(AmbiguityChecks.BARS);
            }
            return node;
        }
        boolean tight = !sign.equals("not") || tokens.peek(0).is("(");
        Expression operand = nested(this::not);
        if (tight && operand.type() == ColumnType.NUMBER && tokens.passed(start, "+", "-", "*", "/")) {
            throw new InputException("It is unclear how much is negated. Write (not a) * b, or not (a * b).");
        }
        return Arithmetic.NOT.of(operand);
    }

    private Expression predicate(Expression value) {
        boolean is = tokens.take("is") != null;
        boolean negated = tokens.take("not") != null;
        String word = is
                ? tokens.take("null", "unknown", "true", "false", "distinct")
                : tokens.take("between", "in", "like", "ilike", "rlike", "regexp");
        if (word == null) {
            if (is || negated) {
                throw tokens.fault(is ? "null, true, false or 'distinct from'" : "between, in or like");
            }
            return value;
        }
        Expression test = switch (word) {
            case "null", "unknown" -> {
                AmbiguityChecks.quotedName(value, scope);
                yield Operators.isNull(value);
            }
            case "true" -> Functions.formula("coalesce(a != 0, false)", value);
            case "false" -> Functions.formula("coalesce(a = 0, false)", value);
            case "distinct" -> Arithmetic.NOT.of(binary("<=>", value, after("from", this::comparison)));
            case "between" -> Comparisons.between(value, bound(value), after("and", () -> bound(value)), scope);
            case "in" -> Comparisons.among(value, items(), scope);
            default -> sqlSyntax.like(value, word, this::sum);
        };
        return negated ? Arithmetic.NOT.of(test) : test;
    }

    /** Without brackets, the truth that one comparison gives may only be equated with another truth. */
    private Expression comparison() {
        int start = tokens.place();
        Expression node = sum();
        boolean joined = tokens.passed(start, "||");
        boolean chained = false;
        for (String sign = tokens.take(COMPARISONS); sign != null; sign = tokens.take(COMPARISONS)) {
            Expression right = bound(node);
            boolean ordered = sign.matches("[<>]=?");
            if (chained && (ordered || right.type() != ColumnType.TRUTH)) {
                throw new InputException(tokens.holds("||") ? AmbiguityChecks.BARS : Comparisons.CHAINED);
            }
            if (joined && ordered && right.type().isNumeric()) {
                throw new InputException(AmbiguityChecks.BARS);
            }
            node = binary(sign, node, right);
            chained = true;
        }
        return node;
    }

    /** What a value is compared with. After a number, {@code ||} can only have been meant as 'or'. */
    private Expression bound(Expression value) {
        int start = tokens.place();
        Expression bound = sum();
        if (value.type().isNumeric() && tokens.passed(start, "||")) {
            throw new InputException(AmbiguityChecks.BARS);
        }
        return bound;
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
        Expression node = infix();
        for (String sign = tokens.take(PRODUCTS); sign != null; sign = tokens.take(PRODUCTS)) {
            node = binary(sign, node, infix());
        }
        return node;
    }

    /** R's operators between percent signs. */
    private Expression infix() {
        Expression node = signed();
        for (String sign = tokens.take("%%", "%/%", "%in%"); sign != null; sign = tokens.take("%%", "%/%", "%in%")) {
            node = sign.equals("%in%")
                    ? ForeignFunctions.orFalse(Comparisons.among(node, items(), scope))
                    : binary(sign, node, signed());
        }
        return node;
    }

    /** Stata and Excel read a^b^c from the left, and R and Python from the right, as formulas in terms always have. */
    private Expression signed() {
        String sign = tokens.take("-", "+", "!", "~");
        if (sign != null) {
            Expression operand = nested(this::signed);
            return sign.matches("[!~]") ? Arithmetic.NOT.of(operand) : Operators.signed(sign, operand);
        }
        Expression base = sqlSyntax.suffixed(nested(this::primary), () -> nested(this::or));
        if (tokens.take("^", "**") == null) {
            return base;
        }
        int start = tokens.place();
        Expression exponent = nested(this::signed);
        if (scope.subject() == Scope.Subject.ROWS && tokens.passed(start, "^")) {
            throw new InputException("It is unclear which power comes first. Write (a^b)^c or a^(b^c).");
        }
        return binary("^", base, exponent);
    }

    private Expression primary() {
        return switch (tokens.peek(0).kind()) {
            case NUMBER -> number(tokens.next());
            case STRING -> Expression.text(tokens.next().text());
            case NAME -> scope.columns().apply(tokens.next().text());
            case WORD -> word(tokens.next().text());
            case SIGN, END -> {
                if (!tokens.peek(0).is("(")) {
                    throw tokens.fault("a number, a name or '('");
                }
                List<Expression> items = list("(", ")");
                yield items.size() == 1 ? items.get(0) : sqlSyntax.row(items);
            }
        };
    }

    /** A column may be named like a number, as years are in a wide file, or like one of SQL's typed numbers, as 10y is. */
    private Expression number(Token token) {
        String text = token.text();
        String suffix = text.substring(token.digits().length());
        if (!suffix.isEmpty()
                && (scope.isColumn().test(text)
                        || (!suffix.matches("L|B?D") && scope.isColumn().test(suffix)))) {
            throw new InputException(text + " would be the number " + token.digits() + ". Write `" + text
                    + "` for a column of that name, or " + token.digits() + " * " + suffix + " for a product.");
        }
        if (scope.isColumn().test(text)) {
            scope.warn(text + " is read as a number, although a column has that name. Write `" + text
                    + "` for the column, or " + text + (text.contains(".") ? "0" : ".0") + " for the number.");
        }
        return Expression.number(token.sql());
    }

    private Expression word(String name) {
        String word = name.toLowerCase(Locale.ROOT);
        if (word.equals("case") && tokens.holds("when")) {
            return cases(tokens.peek(0).is("when") ? null : or());
        }
        if (tokens.take("(") != null) {
            return sqlSyntax.call(word, word.equals("position") ? this::sum : this::or);
        }
        if (word.matches("null|true|false")) {
            return Expression.number(word.toUpperCase(Locale.ROOT));
        }
        if (word.matches("date|timestamp(_[ln]tz)?") && tokens.peek(0).kind() == Token.Kind.STRING) {
            return Functions.cast(primary(), word, scope);
        }
        return word.equals("interval") && sqlSyntax.isInterval()
                ? sqlSyntax.interval()
                : scope.columns().apply(name);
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
        tokens.expect("end");
        return Operators.first(conditions, results);
    }

    private Expression binary(String sign, Expression left, Expression right) {
        return Operators.binary(sign, left, right, scope);
    }

    /** A list as SQL, R or Python writes it. */
    private List<Expression> items() {
        if (tokens.peek(0).is("[")) {
            return list("[", "]");
        }
        if (tokens.peek(1).is("(")) {
            tokens.take("c");
        }
        return list("(", ")");
    }

    private List<Expression> list(String open, String close) {
        List<Expression> items = after(open, () -> separated(() -> nested(this::or), ","));
        tokens.expect(close);
        return items;
    }

    private List<Expression> separated(Supplier<Expression> item, String... separators) {
        List<Expression> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (tokens.take(separators) != null);
        return items;
    }

    private <T> T after(String word, Supplier<T> rest) {
        tokens.expect(word);
        return rest.get();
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

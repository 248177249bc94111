package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Refuses what no expression may hold, and passes on to Spark the syntax that {@link Parser} does not know. */
final class ExpressionGuard {
    private static final int MOST_TOKENS = 4000;
    private static final Pattern OF_MANY_ROWS = Pattern.compile(
            "avg|mean|sum|min|max|count|median|mode|std|stddev.*|variance"
                    + "|var_.*|corr|covar_.*|percentile.*|first|last|lag|lead|rank|dense_rank|row_number|ntile|explode");
    private static final Pattern UNREPEATABLE = Pattern.compile(
            "rand|randn|random|randstr|uniform|uuid|shuffle|now|curdate"
                    + "|localtimestamp|current_.*|monotonically_increasing_id|spark_partition_id|input_file_.*|(try_)?reflect|java_method");

    private ExpressionGuard() {}

    static void screen(List<Token> tokens) {
        if (tokens.size() == 1 || tokens.size() > MOST_TOKENS) {
            throw new InputException(
                    tokens.size() == 1 ? "It is empty." : "It has more than " + MOST_TOKENS + " words and signs.");
        }
        for (int i = 0; i + 1 < tokens.size(); i++) {
            Token token = tokens.get(i);
            String word = token.text().toLowerCase(Locale.ROOT);
            boolean call =
                    token.kind() != Token.Kind.STRING && tokens.get(i + 1).is("(");
            if (token.is("^") || token.is("**")) {
                throw new InputException("Write a power as pow(x, 2).");
            }
            if (token.is("&") || token.is("&&") || token.is("|")) {
                throw new InputException("Join conditions with the words 'and' and 'or'.");
            }
            if (token.is("--") || token.is("/*") || token.is(";")) {
                throw new InputException("It cannot hold '" + word + "'. Write a double minus as - -.");
            }
            if ((call && (OF_MANY_ROWS.matcher(word).matches() || word.equals("over")))
                    || (token.is("select")
                            && i > 0
                            && tokens.get(i - 1).is("(")
                            && tokens.get(i + 1).kind() != Token.Kind.SIGN)) {
                throw new InputException("An expression sees one row at a time, so it cannot use '" + word
                        + "'. Add such a column to the data first."
                        + (word.matches("min|max") ? " Within a row, use least(a, b) or greatest(a, b)." : ""));
            }
            if (call && UNREPEATABLE.matcher(word).matches()) {
                throw new InputException(
                        "'" + word + "' would differ from run to run. Add such a column to the data first.");
            }
        }
    }

    /** Whether a function's first argument is a keyword, such as YEAR, rather than a column. */
    static boolean takesKeyword(String function) {
        return function.matches("(?i)extract|timestampadd|timestampdiff");
    }

    /** The place after the bracket that closes the one here. */
    static int afterBracket(List<Token> tokens, int open) {
        int depth = 0;
        for (int i = open; i < tokens.size(); i++) {
            depth += tokens.get(i).is("(") ? 1 : 0;
            if (tokens.get(i).is(")") && --depth == 0) {
                return i + 1;
            }
        }
        throw new InputException("A bracket is never closed.");
    }

    /** The tokens as SQL, with the columns among them as its arguments. */
    static Expression of(List<Token> tokens, Parser.Context context) {
        StringJoiner template = new StringJoiner(" ");
        List<Expression> arguments = new ArrayList<>();
        int depth = 0;
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            if (depth < 0 || (depth == 0 && token.is(","))) {
                throw new InputException("It has a stray '" + token.text() + "'.");
            }
            if (token.kind() == Token.Kind.NAME || (mayBeColumn(tokens, i) && context.has(token.text()))) {
                arguments.add(context.column(token.text()));
                template.add(SparkSql.HOLE);
            } else if (token.kind() == Token.Kind.WORD
                    && token.text().matches("(?i)select|from|current_.*")
                    && !isKeywordUse(tokens, i)) {
                throw new InputException("It cannot use '" + token.text() + "': an expression sees only its own row.");
            } else {
                boolean product = token.kind() == Token.Kind.NUMBER
                        && ((i > 0 && tokens.get(i - 1).is("*"))
                                || (i + 1 < tokens.size() && tokens.get(i + 1).is("*")));
                template.add(product ? token.text() + "D" : token.sql());
            }
        }
        if (depth > 0) {
            throw new InputException("A bracket is never closed.");
        }
        return context.sql(template.toString(), arguments);
    }

    /** FROM inside a call, as in extract(year from day), and not at the start of a subquery. */
    private static boolean isKeywordUse(List<Token> tokens, int index) {
        return tokens.get(index).is("from")
                && index > 0
                && !tokens.get(index - 1).is("(");
    }

    private static boolean mayBeColumn(List<Token> tokens, int index) {
        if (tokens.get(index).kind() != Token.Kind.WORD) {
            return false;
        }
        Token none = new Token(Token.Kind.END, "");
        Token next = index + 1 < tokens.size() ? tokens.get(index + 1) : none;
        Token previous = index > 0 ? tokens.get(index - 1) : none;
        return !(next.is("(")
                || next.kind() == Token.Kind.STRING
                || previous.is("as")
                || previous.is("::")
                || (index > 1 && tokens.get(index - 2).is("interval"))
                || (index > 1
                        && previous.is("(")
                        && takesKeyword(tokens.get(index - 2).text())));
    }
}

package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Refuses what no expression may hold: anything that looks beyond one row, or would differ from run to run. */
final class ExpressionGuard {
    private static final int MOST_TOKENS = 4000;
    private static final Pattern OF_MANY_ROWS = Pattern.compile("avg|mean|sum|min|max|count|median|mode|std|stddev.*"
            + "|variance|var_.*|corr|covar_.*|percentile.*|first|last|lag|lead|rank|dense_rank|row_number|ntile"
            + "|explode|over");
    private static final Pattern UNREPEATABLE = Pattern.compile("rand|randn|random|randstr|uniform|uuid|shuffle|now"
            + "|curdate|localtimestamp|current_.*|monotonically_increasing_id|spark_partition_id|input_file_.*"
            + "|(try_)?reflect|java_method");

    private ExpressionGuard() {}

    static void screen(List<Token> tokens, Scope.Subject subject) {
        if (tokens.size() == 1 || tokens.size() > MOST_TOKENS) {
            throw new InputException(
                    tokens.size() == 1 ? "It is empty." : "It has more than " + MOST_TOKENS + " words and signs.");
        }
        if (tokens.stream().anyMatch(token -> token.text().contains(SqlFunctions.HOLE))) {
            throw new InputException("It holds a character that is not text.");
        }
        int open = 0;
        for (Token token : tokens) {
            open += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            if (open < 0 || (open == 0 && token.is(",")) || (open > 0 && token.kind() == Token.Kind.END)) {
                throw new InputException(
                        open > 0 ? "A bracket is never closed." : "It has a stray '" + token.text() + "'.");
            }
        }
        for (int i = 0; subject == Scope.Subject.ROWS && i + 1 < tokens.size(); i++) {
            Token token = tokens.get(i);
            Token next = tokens.get(i + 1);
            String word =
                    token.text().substring(token.text().lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
            boolean call = token.kind() == Token.Kind.WORD && next.is("(");
            if (token.is("&") || token.is("&&") || token.is("|")) {
                throw new InputException("Join conditions with the words 'and' and 'or'.");
            }
            if (token.is("-") && next.is("-") && next.start() == token.start() + 1) {
                throw new InputException("It cannot hold a comment. Write a double minus as - -.");
            }
            boolean query = token.is("select") && i > 0 && tokens.get(i - 1).is("(") && next.kind() != Token.Kind.SIGN;
            if (query || (call && OF_MANY_ROWS.matcher(word).matches())) {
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
}

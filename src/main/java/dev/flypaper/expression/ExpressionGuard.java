package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Refuses what no expression may hold: what looks beyond one row, would differ from run to run, or would be misread. */
final class ExpressionGuard {
    private static final int MOST_TOKENS = 4000;
    private static final Pattern OF_MANY_ROWS = Pattern.compile("avg|mean|sum|count|median|mode|std|stddev.*"
            + "|variance|var_.*|corr|covar_.*|percentile.*|first|last|rank|dense_rank|row_number|ntile"
            + "|explode|over");
    private static final Pattern UNREPEATABLE = Pattern.compile("rand|randn|random|randstr|uniform|uuid|shuffle|now"
            + "|today|runiform|rnormal|runif|rnorm|curdate|localtimestamp|current_.*|monotonically_increasing_id|spark_partition_id|input_file_.*"
            + "|(try_)?reflect|java_method");

    private ExpressionGuard() {}

    static void screen(String expression, List<Token> tokens, Scope.Subject subject) {
        if (tokens.size() == 1 || tokens.size() > MOST_TOKENS) {
            throw new InputException(
                    tokens.size() == 1 ? "It is empty." : "It has more than " + MOST_TOKENS + " words and signs.");
        }
        if (tokens.stream().anyMatch(token -> token.text().contains(SqlFunctions.HOLE))) {
            throw new InputException("It holds a character that is not text.");
        }
        if (subject != Scope.Subject.ROWS) {
            return;
        }
        ForeignSpellings.ofMisreading(Token.code(expression)).ifPresent(advice -> {
            throw new InputException(advice);
        });
        for (int i = 0; i + 1 < tokens.size(); i++) {
            Token token = tokens.get(i);
            Token next = tokens.get(i + 1);
            String word =
                    token.text().substring(token.text().lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
            boolean call = token.kind() == Token.Kind.WORD && next.is("(");
            Optional<String> advice = call ? ForeignSpellings.ofFunction(word) : Optional.empty();
            if (advice.isPresent()) {
                throw new InputException("It cannot use '" + token.text() + "'. " + advice.get());
            }
            boolean query = token.is("select") && i > 0 && tokens.get(i - 1).is("(") && next.kind() != Token.Kind.SIGN;
            if (query || (call && OF_MANY_ROWS.matcher(word).matches())) {
                throw new InputException("An expression sees one row at a time, so it cannot use '" + word
                        + "'. Add such a column to the data first.");
            }
            if (call && UNREPEATABLE.matcher(word).matches()) {
                throw new InputException(
                        "'" + word + "' would differ from run to run. Add such a column to the data first.");
            }
        }
    }
}

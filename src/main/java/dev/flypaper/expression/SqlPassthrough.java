package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Hands to Spark SQL, as it was written, syntax that {@link Parser} does not know. */
final class SqlPassthrough {
    /** Functions whose first argument is a keyword, such as YEAR, rather than a column. */
    static final String KEYWORD_FIRST = "(?i)extract|timestampadd|timestampdiff";

    private SqlPassthrough() {}

    /** The tokens as SQL, with the columns among them as its arguments. */
    static Expression of(List<Token> all, Scope scope) {
        StringJoiner template = new StringJoiner(" ");
        List<Expression> arguments = new ArrayList<>();
        for (Tokens tokens = new Tokens(all); tokens.peek(0).kind() != Token.Kind.END; tokens.next()) {
            Token token = tokens.peek(0);
            if (token.is("^") || token.is("**")) {
                throw new InputException("Within syntax that only Spark SQL has, write a power as pow(x, 2).");
            }
            if (token.kind() == Token.Kind.NAME
                    || (mayBeColumn(tokens) && scope.has().test(token.text()))) {
                arguments.add(scope.columns().apply(token.text()));
                template.add(SqlFunctions.HOLE);
            } else if (token.kind() == Token.Kind.WORD && token.text().matches("(?i)select|current_.*")) {
                throw new InputException("It cannot use '" + token.text() + "': an expression sees only its own row.");
            } else {
                boolean product = tokens.peek(-1).is("*") || tokens.peek(1).is("*");
                template.add(product && token.kind() == Token.Kind.NUMBER ? token.text() + "D" : token.sql());
            }
        }
        return scope.functions().sql(template.toString(), arguments);
    }

    private static boolean mayBeColumn(Tokens tokens) {
        return tokens.peek(0).kind() == Token.Kind.WORD
                && !(tokens.peek(1).is("(")
                        || tokens.peek(1).kind() == Token.Kind.STRING
                        || tokens.peek(-1).is("as")
                        || tokens.peek(-1).is("::")
                        || tokens.peek(-2).is("interval")
                        || (tokens.peek(-1).is("(") && tokens.peek(-2).text().matches(KEYWORD_FIRST)));
    }
}

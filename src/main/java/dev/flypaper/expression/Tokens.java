package dev.flypaper.expression;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression's tokens, and how far the parser has read them. */
final class Tokens {
    private static final Token END = new Token(Token.Kind.END, "", 0);

    final List<Token> tokens;
    int at;

    Tokens(List<Token> tokens) {
        this.tokens = tokens;
    }

    /** The token so many places after the next one, or before it. Beyond either end lies an end. */
    Token peek(int ahead) {
        return at + ahead >= 0 && at + ahead < tokens.size() ? tokens.get(at + ahead) : END;
    }

    Token next() {
        at++;
        return peek(-1);
    }

    /** Reads the next token if it is one of these signs or keywords, and returns which. */
    @Nullable
    String take(String... words) {
        for (String word : words) {
            if (peek(0).is(word)) {
                at++;
                return word;
            }
        }
        return null;
    }

    /** Reads from an earlier place to the bracket that closes the one after it. */
    List<Token> call(int start) {
        at = start + 2;
        for (int open = 1; open > 0; at++) {
            open += peek(0).is("(") ? 1 : peek(0).is(")") ? -1 : 0;
        }
        return tokens.subList(start, at);
    }
}

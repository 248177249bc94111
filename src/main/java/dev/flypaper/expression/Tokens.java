package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression's tokens, and how far the parser has read them. */
final class Tokens {
    private final String expression;
    private final List<Token> tokens;
    private int at;

    Tokens(String expression, List<Token> tokens) {
        this.expression = expression;
        this.tokens = tokens;
    }

    int place() {
        return at;
    }

    /** Whether one of these signs has been read since the place, outside any brackets. */
    boolean passed(int place, String... signs) {
        int open = 0;
        for (Token token : tokens.subList(place, at)) {
            open += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            if (open == 0 && Arrays.stream(signs).anyMatch(token::is)) {
                return true;
            }
        }
        return false;
    }

    /** The token so many places after the next one, or before it. The end repeats for ever. */
    Token peek(int ahead) {
        return tokens.get(Math.max(0, Math.min(at + ahead, tokens.size() - 1)));
    }

    Token next() {
        Token token = peek(0);
        at = Math.min(at + 1, tokens.size() - 1);
        return token;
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

    boolean holds(String word) {
        return tokens.stream().anyMatch(token -> token.is(word));
    }

    String word() {
        if (peek(0).kind() != Token.Kind.WORD) {
            throw fault("a word");
        }
        return next().text();
    }

    /** Reads up to the next comma or closing bracket that is outside any brackets. */
    List<Token> argument() {
        int start = at;
        for (int open = 0; at < tokens.size() - 1 && (open > 0 || !(peek(0).is(",") || peek(0).is(")"))); at++) {
            open += peek(0).is("(") ? 1 : peek(0).is(")") ? -1 : 0;
        }
        return tokens.subList(start, at);
    }

    void expect(String word) {
        if (take(word) == null) {
            throw word.equals(")") && peek(0).kind() == Token.Kind.END
                    ? new InputException("A bracket is never closed.")
                    : fault("'" + word + "'");
        }
    }

    InputException fault(String expected) {
        String advice = ForeignSpellings.ofSyntax(Token.code(expression))
                .orElse("Put backticks around a name that has spaces or signs.");
        return new InputException(
                "Syntax error: it needs " + expected + " at character " + (peek(0).start() + 1) + ". " + advice);
    }
}

package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A word, number or sign of an expression.
 *
 * @param text without quotes or escapes
 */
record Token(Kind kind, String text) {
    enum Kind {
        WORD,
        /** A name in backticks. */
        NAME,
        NUMBER,
        STRING,
        SIGN,
        END
    }

    private static final Pattern NEXT = Pattern.compile(
            "(?<number>(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)(?i:BD|[DFLSY])?(?![\\p{L}\\p{N}_.])"
                    + "|(?<word>[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}_.]*)"
                    + "|<=>|<=|>=|<>|!=|==|\\|\\||&&|::|->|\\*\\*|--|/\\*|.",
            Pattern.DOTALL);

    /** The tokens, and then an end. */
    static List<Token> split(String expression) {
        List<Token> tokens = new ArrayList<>();
        Matcher matcher = NEXT.matcher(expression);
        int at = 0;
        while (at < expression.length()) {
            char first = expression.charAt(at);
            if (Character.isWhitespace(first) || Character.isSpaceChar(first)) {
                at++;
            } else if (first == '\'' || first == '"' || first == '`') {
                at = quoted(expression, at, tokens);
            } else if (matcher.region(at, expression.length()).lookingAt()) {
                String number = matcher.group("number");
                tokens.add(
                        number != null
                                ? new Token(Kind.NUMBER, number)
                                : new Token(
                                        matcher.group("word") != null ? Kind.WORD : Kind.SIGN,
                                        matcher.group().replace('\u2212', '-')));
                at = matcher.end();
            }
        }
        tokens.add(new Token(Kind.END, ""));
        return tokens;
    }

    /** Whether this is the given sign or keyword. */
    boolean is(String word) {
        return (kind == Kind.WORD || kind == Kind.SIGN) && text.equalsIgnoreCase(word);
    }

    /** As Spark reads it: a number with a point or an exponent is a double, and never a decimal. */
    String sql() {
        return switch (kind) {
            case STRING -> "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
            case NAME -> "`" + text.replace("`", "``") + "`";
            case NUMBER -> text.matches("\\d{1,18}") ? text : text + "D";
            default -> text;
        };
    }

    private static int quoted(String expression, int start, List<Token> tokens) {
        char quote = expression.charAt(start);
        StringBuilder text = new StringBuilder();
        for (int at = start + 1; at < expression.length(); at++) {
            char next = expression.charAt(at);
            boolean more = at + 1 < expression.length();
            if (next == '\\' && quote != '`' && more) {
                char escaped = expression.charAt(++at);
                if (expression.substring(at).matches("(?s)u\\p{XDigit}{4}.*")) {
                    text.append((char) Integer.parseInt(expression, at + 1, at + 5, 16));
                    at += 4;
                } else {
                    text.append(
                            switch (escaped) {
                                case 'n' -> "\n";
                                case 'r' -> "\r";
                                case 't' -> "\t";
                                case '%', '_' -> "\\" + escaped;
                                default -> String.valueOf(escaped);
                            });
                }
            } else if (next != quote) {
                text.append(next);
            } else if (more && expression.charAt(at + 1) == quote) {
                text.append(expression.charAt(++at));
            } else {
                tokens.add(new Token(quote == '`' ? Kind.NAME : Kind.STRING, text.toString()));
                return at + 1;
            }
        }
        throw new InputException("A quote (" + quote + ") is never closed.");
    }
}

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
 * @param start its place in the expression, from 0
 */
record Token(Kind kind, String text, int start) {
    enum Kind {
        WORD,
        /** A name in backticks. */
        NAME,
        NUMBER,
        STRING,
        SIGN,
        END
    }

    private static final Pattern KEYWORD =
            Pattern.compile("(?i)and|or|not|is|in|between|r?like|ilike|regexp|div|null|true"
                    + "|false|case|when|then|else|end|as|distinct|from");

    private static final String GRAMMAR =
            "(?s)(?<number>(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)(?i:(?<!\\.)(?:BD|[DFLSY]))?(?![\\p{L}\\p{N}_.])"
                    + "|(?<word>[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}_.%s]*)"
                    + "|(?<quoted>`(?:[^`]|``)*+`|'(?:[^'\\\\]|\\\\.|'')*+'|\"(?:[^\"\\\\]|\\\\.|\"\")*+\")"
                    + "|<=>|<=|>=|<>|!=|==|\\|\\||&&|::|->|~=|%in%|%%|%/%|//|\\*\\*|[^\\s\\p{Z}]";
    private static final Pattern OF_COLUMNS = Pattern.compile(GRAMMAR.replace("%s", ""));
    private static final Pattern OF_TERMS = Pattern.compile(GRAMMAR.replace("%s", ":"));

    /** The tokens, and then an end. The name of a term may hold colons. */
    static List<Token> split(String expression, boolean ofTerms) {
        List<Token> tokens = new ArrayList<>();
        for (Matcher match = (ofTerms ? OF_TERMS : OF_COLUMNS).matcher(expression); match.find(); ) {
            tokens.add(of(match));
        }
        tokens.add(new Token(Kind.END, "", expression.length()));
        return tokens;
    }

    /** The expression with nothing between its quotes, so that its signs can be searched. */
    static String code(String expression) {
        return OF_COLUMNS.matcher(expression).replaceAll(match -> match.group().matches("(?s)['\"`].+") ? "''" : "$0");
    }

    private static Token of(Matcher match) {
        String text = match.group();
        int start = match.start();
        if (match.group("number") != null) {
            return new Token(Kind.NUMBER, text, start);
        }
        if (match.group("quoted") != null) {
            return new Token(text.startsWith("`") ? Kind.NAME : Kind.STRING, unquoted(text), start);
        }
        if (text.matches("['\"`]")) {
            throw new InputException("A quote (" + text + ") is never closed.");
        }
        return new Token(match.group("word") != null ? Kind.WORD : Kind.SIGN, text.replace('\u2212', '-'), start);
    }

    /** Whether this is the given sign or keyword. */
    boolean is(String word) {
        return (kind == Kind.WORD || kind == Kind.SIGN) && text.equalsIgnoreCase(word);
    }

    /** A number without the letter that gives its type in SQL. */
    String digits() {
        return text.replaceFirst("\\p{L}+$", "");
    }

    boolean isKeyword() {
        return kind == Kind.WORD && KEYWORD.matcher(text).matches();
    }

    /** As Spark reads it: a number with a point or an exponent is a double, and never a decimal. */
    String sql() {
        return switch (kind) {
            case STRING -> "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'";
            case NAME -> "`" + text.replace("`", "``") + "`";
            case NUMBER -> text.matches("(?i)\\d{1,18}[LSY]?") ? digits() : digits() + "D";
            default -> text;
        };
    }

    /** A quote is doubled inside quotes. Text also has Spark's escapes, in which a wildcard keeps its backslash. */
    private static String unquoted(String text) {
        String escapes = text.startsWith("`") ? "`" : text.charAt(0) + "\\\\";
        Pattern escape = Pattern.compile("(?s)[" + escapes + "](u\\p{XDigit}{4}|.)");
        return escape.matcher(text.substring(1, text.length() - 1)).replaceAll(found -> switch (found.group(1)) {
            case "n", "r", "t" -> found.group().translateEscapes();
            case "%", "_" -> "$0";
            default -> found.group().length() == 2 ? "$1" : "\\" + (char) Integer.parseInt(found.group(), 2, 6, 16);
        });
    }
}

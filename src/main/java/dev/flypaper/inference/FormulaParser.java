package dev.flypaper.inference;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a {@code derived} formula by recursive descent. It runs in every replicate, where Spark SQL cannot. */
public final class FormulaParser {
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_:.]*");
    private static final Pattern QUOTED = Pattern.compile("`(?:[^`]++|``)++`");
    private static final Formula ZERO = new Formula.Constant(0);
    /** Bounds the depth of the tree, and so of every recursion over it. */
    private static final int MOST_OPERANDS = 300;

    private final String key;
    private final String text;
    private int position;
    private int operands;

    private FormulaParser(String key, String text) {
        this.key = key;
        this.text = text;
    }

    /** Parses the text under a job key. */
    public static Formula parse(String key, String text) {
        FormulaParser parser = new FormulaParser(key, text);
        Formula formula = parser.sum();
        if (parser.position < text.length()) {
            throw parser.fault("an operator (+ - * / ^)");
        }
        return formula;
    }

    private Formula sum() {
        return chain("+", "-", () -> chain("*", "/", this::signed));
    }

    private Formula chain(String one, String other, Supplier<Formula> operand) {
        Formula formula = operand.get();
        while (true) {
            String operator = take(one) ? one : take(other) ? other : "";
            if (operator.isEmpty()) {
                return formula;
            }
            formula = new Formula.Call(operator, formula, operand.get());
        }
    }

    private Formula signed() {
        if (++operands > MOST_OPERANDS) {
            throw new InputException(
                    key + " has more than " + MOST_OPERANDS + " operands. Split it into several derived terms.");
        }
        if (take("-")) {
            return new Formula.Call("-", ZERO, signed());
        }
        if (take("+")) {
            return signed();
        }
        Formula base = atom();
        return take("^") ? new Formula.Call("pow", base, signed()) : base;
    }

    private Formula atom() {
        if (take("(")) {
            Formula inner = sum();
            expect(")");
            return inner;
        }
        return take(NUMBER)
                .<Formula>map(number -> new Formula.Constant(Double.parseDouble(number)))
                .or(() -> take(QUOTED)
                        .map(name -> new Formula.Term(
                                name.substring(1, name.length() - 1).replace("``", "`"))))
                .or(() -> take(NAME)
                        .map(name -> take("(") ? call(name.toLowerCase(Locale.ROOT)) : new Formula.Term(name)))
                .orElseThrow(() -> fault("a number, a term or '('"));
    }

    private Formula call(String function) {
        Integer arguments = Formula.Call.ARGUMENTS.get(function);
        if (arguments == null) {
            throw new InputException(key + " calls the unknown function '" + function + "'."
                    + MessageText.choices(function, Formula.Call.ARGUMENTS.keySet())
                    + " A term with brackets goes in backticks.");
        }
        Formula first = sum();
        Formula second = ZERO;
        if (arguments == 2) {
            expect(",");
            second = sum();
        }
        expect(")");
        return new Formula.Call(function, first, second);
    }

    private void expect(String symbol) {
        if (!take(symbol)) {
            throw fault("'" + symbol + "'");
        }
    }

    private boolean take(String symbol) {
        return take(Pattern.compile(symbol, Pattern.LITERAL)).isPresent();
    }

    private Optional<String> take(Pattern pattern) {
        while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
            position++;
        }
        Matcher matcher = pattern.matcher(text).region(position, text.length());
        if (!matcher.lookingAt()) {
            return Optional.empty();
        }
        position = matcher.end();
        return Optional.of(matcher.group());
    }

    private InputException fault(String expected) {
        return new InputException(key + " = \"" + text + "\" needs " + expected + " at character " + (position + 1)
                + ". Put backticks around a term whose name has spaces or symbols.");
    }
}

package dev.flypaper.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * An entry, cut at the multiplication signs that are applied last.
 *
 * @param spans where each multiplicand begins and ends in the text
 */
public record Product(String text, List<int[]> spans) {
    private static final List<String> AS_TIGHT = List.of("*", "/", "^", "**");

    /** An entry that is not a product, such as a sum, is its own only multiplicand. */
    public static Product of(String text) {
        List<int[]> spans = new ArrayList<>();
        int from = 0;
        int open = 0;
        boolean awaitsOperand = true;
        for (Token token : Token.split(text, false)) {
            boolean sign = token.kind() == Token.Kind.SIGN && !token.is("(") && !token.is(")");
            boolean looser = token.isKeyword()
                    || (sign && !awaitsOperand && AS_TIGHT.stream().noneMatch(token::is));
            if (open == 0 && looser) {
                return whole(text);
            }
            if (token.kind() == Token.Kind.END || (open == 0 && token.is("*"))) {
                String part = text.substring(from, token.start());
                int start = from + part.length() - part.stripLeading().length();
                spans.add(new int[] {start, start + part.strip().length()});
                from = token.start() + 1;
            }
            open += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            awaitsOperand = sign;
        }
        return new Product(text, spans);
    }

    public static Product whole(String text) {
        return new Product(text, List.of(new int[] {0, text.length()}));
    }

    public List<String> multiplicands() {
        return spans.stream().map(span -> text.substring(span[0], span[1])).toList();
    }

    /** The text before, between and after those multiplicands that pass a test. */
    public List<String> around(Predicate<String> chosen) {
        List<String> around = new ArrayList<>();
        int from = 0;
        for (int[] span : spans) {
            if (chosen.test(text.substring(span[0], span[1]))) {
                around.add(text.substring(from, span[0]));
                from = span[1];
            }
        }
        around.add(text.substring(from));
        return around;
    }
}

package dev.flypaper.data.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.data.column.Labels;
import dev.flypaper.data.column.Type;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;

/** Comparisons and choices, which take numbers or text. */
final class Operators {
    private Operators() {}

    static void requireNumber(Node node) {
        if (node.type() == Type.NUMBER && node.isFactor()) {
            throw new InputException("factor(...) must be a whole entry. For an interaction, multiply by a condition,"
                    + " as in \"age * (year = 2008)\".");
        }
        if (node.type() != Type.NUMBER) {
            throw new InputException(notNumber(node));
        }
    }

    private static String notNumber(Node node) {
        String what = switch (node.kind) {
            case INPUT, DEFINED -> "The column '" + node.text + "'";
            case TEXT -> Labels.quoted(node.text);
            default -> "This";
        };
        if (node.type() == Type.LABELLED) {
            return what
                    + " has value labels, so it is text where a number is needed. To use its codes, list it in data.codes.";
        }
        return what + " is text where a number is needed."
                + (node.isInput()
                        ? " Compare it with text in single quotes or, if it should hold numbers, set data.types { \""
                                + node.text + "\" = number }."
                        : "");
    }

    static Node compare(String sign, Node left, Node right) {
        return switch (sign) {
            case "=", "==" -> compare(Arithmetic.EQUAL, left, right);
            case "!=", "<>" -> Arithmetic.NOT.of(compare(Arithmetic.EQUAL, left, right));
            case "<" -> compare(Arithmetic.LESS, left, right);
            case ">" -> compare(Arithmetic.LESS, right, left);
            case "<=" -> Arithmetic.NOT.of(compare(Arithmetic.LESS, right, left));
            case ">=" -> Arithmetic.NOT.of(compare(Arithmetic.LESS, left, right));
            case "<=>" ->
                coalesce(compare(Arithmetic.EQUAL, left, right), Arithmetic.AND.of(isNull(left), isNull(right)));
            default -> throw new IllegalArgumentException(sign);
        };
    }

    private static Node compare(Arithmetic test, Node left, Node right) {
        if (left.equals(Node.NULL) || right.equals(Node.NULL)) {
            return Node.NULL;
        }
        boolean texts = left.type() != Type.NUMBER && right.type() != Type.NUMBER;
        if (texts && test == Arithmetic.LESS && (left.type() == Type.LABELLED || right.type() == Type.LABELLED)) {
            throw new InputException(notNumber(left.type() == Type.LABELLED ? left : right));
        }
        if (texts || (test == Arithmetic.EQUAL && (isCode(left) || isCode(right)))) {
            return test.of(new Node(Node.Kind.ORDER, Type.NUMBER, "", List.of(label(left), label(right))), Node.ZERO);
        }
        return test.of(asNumber(left), asNumber(right));
    }

    /** A literal whose spelling matters: digits in quotes, or an id with more digits than a double keeps. */
    private static boolean isCode(Node node) {
        return (node.kind == Node.Kind.TEXT && (Labels.isCode(node.text) || node.text.matches("\\d+")))
                || (node.kind == Node.Kind.NUMBER && node.text.matches("\\d{16,}D?"));
    }

    /** A quoted number as that number. */
    private static Node asNumber(Node node) {
        if (node.kind != Node.Kind.TEXT) {
            return node;
        }
        if (node.text.matches("(?i)true|false")) {
            return Node.number(node.text.toUpperCase(Locale.ROOT));
        }
        return Labels.isNumeral(node.text) ? Node.number(node.text) : node;
    }

    static Node label(Node node) {
        if (node.kind == Node.Kind.NUMBER && node.text.matches("\\d+D?")) {
            return Node.text(node.text.replace("D", ""));
        }
        return node.type() == Type.TEXT ? node : new Node(Node.Kind.LABEL, Type.TEXT, "", List.of(node));
    }

    static Node isNull(Node node) {
        return new Node(Node.Kind.IS_NULL, Type.NUMBER, "", List.of(node));
    }

    /** As in SQL, a null condition takes the second branch. */
    static Node choose(Node condition, Node then, Node otherwise) {
        requireNumber(condition);
        Type type = then.type() == Type.NUMBER && otherwise.type() == Type.NUMBER ? Type.NUMBER : Type.TEXT;
        if (type == Type.TEXT
                && then.type() != otherwise.type()
                && (isCodeOf(then, otherwise) || isCodeOf(otherwise, then))) {
            throw new InputException(notNumber(then.type() == Type.LABELLED ? then : otherwise));
        }
        return new Node(Node.Kind.IF, type, "", List.of(condition, then, otherwise));
    }

    /** A number beside a labelled column is meant as one of its codes, and would silently become a level. */
    private static boolean isCodeOf(Node number, Node labelled) {
        return labelled.type() == Type.LABELLED && number.type() == Type.NUMBER && !number.equals(Node.NULL);
    }

    /** The result of the first condition that holds, or else the one extra result; as a balanced tree. */
    static Node first(List<Node> conditions, List<Node> results) {
        int half = results.size() / 2;
        return half == 0
                ? results.get(0)
                : choose(
                        join(conditions.subList(0, half), Arithmetic.OR::of),
                        first(conditions.subList(0, half - 1), results.subList(0, half)),
                        first(conditions.subList(half, conditions.size()), results.subList(half, results.size())));
    }

    static Node coalesce(Node first, Node second) {
        return choose(isNull(first), second, first);
    }

    /** Joins nodes as a balanced tree, so that a long list does not make a deep one. */
    static Node join(List<Node> nodes, BiFunction<Node, Node, Node> pair) {
        int half = nodes.size() / 2;
        return half == 0
                ? nodes.get(0)
                : pair.apply(join(nodes.subList(0, half), pair), join(nodes.subList(half, nodes.size()), pair));
    }
}

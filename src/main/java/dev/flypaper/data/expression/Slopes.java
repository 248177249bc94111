package dev.flypaper.data.expression;

import dev.flypaper.data.column.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Differentiates nodes by one column, by the chain rule. */
public final class Slopes {
    /** The central difference where the forward one (a) and the backward one (b) agree, and else the one with no jump. */
    private static final String WITHOUT_JUMP =
            "if(abs(a - b) <= 0.01 * abs(a + b), (a + b) / 2, if(abs(a) < abs(b), a, b))";

    private final Map<Node, Node> slopes = new HashMap<>();

    public Slopes(Node column) {
        slopes.put(column, Node.ONE);
    }

    public Node of(Node node) {
        Node slope = slopes.get(node);
        if (slope == null) {
            slope = node.type() == Type.NUMBER ? compute(node) : Node.ZERO;
            slopes.put(node, slope);
        }
        return slope;
    }

    private Node compute(Node node) {
        return switch (node.kind) {
            case DEFINED -> of(node.argument(0));
            case IF -> {
                Node then = of(node.argument(1));
                Node otherwise = of(node.argument(2));
                yield then.equals(otherwise) ? then : Operators.choose(node.argument(0), then, otherwise);
            }
            case ARITHMETIC ->
                chain(
                        node,
                        i -> Functions.formula(
                                Arithmetic.valueOf(node.text).slopes.get(i), node.arguments));
            case SQL -> chain(node, i -> difference(node, i));
            default -> Node.ZERO;
        };
    }

    private Node chain(Node node, IntFunction<Node> byArgument) {
        Node total = Node.ZERO;
        for (int i = 0; i < node.arguments.size(); i++) {
            Node inner = of(node.argument(i));
            Node outer = inner.equals(Node.ZERO) ? Node.ZERO : byArgument.apply(i);
            if (!outer.equals(Node.ZERO)) {
                Node term = inner.equals(Node.ONE) ? outer : Arithmetic.CHAIN.of(outer, inner);
                total = total.equals(Node.ZERO) ? term : Arithmetic.ADD.of(total, term);
            }
        }
        return total;
    }

    /** The slope of one of Spark's functions by an argument, over a step in proportion to it. */
    private static Node difference(Node node, int index) {
        Node argument = node.argument(index);
        Node step = Functions.formula("1e-5 * if(a = 0, 1, abs(a))", List.of(argument));
        List<Node> sides = new ArrayList<>();
        for (Arithmetic direction : List.of(Arithmetic.ADD, Arithmetic.SUBTRACT)) {
            List<Node> moved = new ArrayList<>(node.arguments);
            moved.set(index, direction.of(argument, step));
            Node value = new Node(Node.Kind.SQL, Type.NUMBER, node.text, moved);
            sides.add(Arithmetic.DIVIDE.of(
                    Arithmetic.SUBTRACT.of(value, node), Arithmetic.SUBTRACT.of(moved.get(index), argument)));
        }
        return Functions.formula(WITHOUT_JUMP, sides);
    }
}

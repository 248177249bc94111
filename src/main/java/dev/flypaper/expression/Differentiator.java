package dev.flypaper.expression;

import dev.flypaper.column.ColumnType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Differentiates nodes by one column, by the chain rule. */
public final class Differentiator {
    /** The central difference where the forward one (a) and the backward one (b) agree, and else the one with no jump. */
    private static final String WITHOUT_JUMP =
            "if(abs(a - b) <= 0.01 * abs(a + b), (a + b) / 2, if(abs(a) < abs(b), a, b))";

    private final Map<Expression, Expression> slopes = new HashMap<>();

    public Differentiator(Expression column) {
        slopes.put(column, Expression.ONE);
    }

    /** The node's derivative. An infinite one, as of sqrt(x) at 0, is null. */
    public Expression of(Expression node) {
        return Arithmetic.FINITE.of(slope(node));
    }

    private Expression slope(Expression node) {
        Expression slope = slopes.get(node);
        if (slope == null) {
            slope = node.type().isNumeric() ? compute(node) : Expression.ZERO;
            slopes.put(node, slope);
        }
        return slope;
    }

    private Expression compute(Expression node) {
        return switch (node.kind) {
            case DEFINED -> slope(node.argument(0));
            case IF -> {
                Expression then = slope(node.argument(1));
                Expression otherwise = slope(node.argument(2));
                yield then.equals(otherwise) ? then : Operators.choose(node.argument(0), then, otherwise);
            }
            case ARITHMETIC -> {
                List<String> rules = Arithmetic.valueOf(node.text).slopes;
                yield chain(node, i -> Functions.formula(rules.get(i), node.arguments, SqlFunctions.NONE));
            }
            case SQL -> node.type() == ColumnType.TRUTH ? Expression.ZERO : chain(node, i -> difference(node, i));
            default -> Expression.ZERO;
        };
    }

    private Expression chain(Expression node, IntFunction<Expression> byArgument) {
        Expression total = Expression.ZERO;
        for (int i = 0; i < node.arguments.size(); i++) {
            Expression inner = slope(node.argument(i));
            Expression outer = inner.equals(Expression.ZERO) ? Expression.ZERO : byArgument.apply(i);
            if (!outer.equals(Expression.ZERO)) {
                total = apply(
                        Arithmetic.ADD, Expression.ZERO, total, apply(Arithmetic.CHAIN, Expression.ONE, outer, inner));
            }
        }
        return total;
    }

    private static Expression apply(Arithmetic operator, Expression identity, Expression a, Expression b) {
        return a.equals(identity) ? b : b.equals(identity) ? a : operator.of(a, b);
    }

    /** The slope of one of Spark's functions by an argument, over a step in proportion to it. */
    private static Expression difference(Expression node, int index) {
        Expression argument = node.argument(index);
        Expression step = Functions.formula("1e-5 * if(a = 0, 1, abs(a))", argument);
        List<Expression> sides = new ArrayList<>();
        for (Arithmetic direction : List.of(Arithmetic.ADD, Arithmetic.SUBTRACT)) {
            List<Expression> moved = new ArrayList<>(node.arguments);
            moved.set(index, direction.of(argument, step));
            Expression value = new Expression(Expression.Kind.SQL, ColumnType.NUMBER, node.text, moved);
            sides.add(Arithmetic.DIVIDE.of(
                    Arithmetic.SUBTRACT.of(value, node), Arithmetic.SUBTRACT.of(moved.get(index), argument)));
        }
        return Functions.formula(WITHOUT_JUMP, sides, SqlFunctions.NONE);
    }
}

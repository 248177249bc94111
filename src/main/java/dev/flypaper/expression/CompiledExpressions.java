package dev.flypaper.expression;

import dev.flypaper.api.InputException;
import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.Matrices;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Numeric expressions as a list of steps on a few points at once. It serves a kernel that evaluates them millions of times, for which the
 * {@link Evaluator}'s maps and columns cost far more than the arithmetic. One instance serves one thread.
 */
public final class CompiledExpressions {
    /** The most points in one evaluation. */
    public static final int LANES = ArrayMath.PADDING;

    private final ArrayMath math = ArrayMath.best();
    private final Map<Expression, double[]> values = new HashMap<>();
    private final List<Step> steps = new ArrayList<>();

    /** @param operator null for a choice or a test for null */
    private record Step(@Nullable Arithmetic operator, double[] result, double[][] arguments) {}

    /** Where the values of a node are written and read, one for each point. An input's are the caller's to write. */
    public double[] place(Expression node) {
        double[] result = values.get(node);
        if (result != null) {
            return result;
        }
        if (node.isConstant()) {
            result = Matrices.filled(LANES, Evaluator.constant(node).numbers()[0]);
        } else {
            double[][] arguments = node.arguments.stream().map(this::place).toArray(double[][]::new);
            result = new double[LANES];
            switch (node.kind) {
                case INPUT -> {}
                case ARITHMETIC -> steps.add(new Step(Arithmetic.valueOf(node.text), result, arguments));
                case IF, IS_NULL -> steps.add(new Step(null, result, arguments));
                default ->
                    throw new InputException(
                            "Only numbers may be used here. Define what needs text or dates in data.columns.");
            }
        }
        values.put(node, result);
        return result;
    }

    /** How many steps the nodes placed so far take. */
    public int steps() {
        return steps.size();
    }

    /** Takes some of the steps, on the first points. */
    public void run(int from, int to, int points) {
        for (int k = from; k < to; k++) {
            Step step = steps.get(k);
            double[][] of = step.arguments();
            Arithmetic operator = step.operator();
            if (operator != null) {
                apply(operator, of[0], of[of.length - 1], step.result(), points);
            } else {
                for (int i = 0; i < points; i++) {
                    boolean missing = Double.isNaN(of[0][i]);
                    step.result()[i] = of.length == 1 ? (missing ? 1 : 0) : of[missing || of[0][i] == 0 ? 2 : 1][i];
                }
            }
        }
    }

    /** The commonest operators have loops of their own, since a call through an interface costs more than they do. */
    private void apply(Arithmetic operator, double[] a, double[] b, double[] result, int points) {
        switch (operator) {
            case ADD -> {
                for (int i = 0; i < points; i++) {
                    result[i] = a[i] + b[i];
                }
            }
            case SUBTRACT -> {
                for (int i = 0; i < points; i++) {
                    result[i] = a[i] - b[i];
                }
            }
            case MULTIPLY -> {
                for (int i = 0; i < points; i++) {
                    result[i] = a[i] * b[i];
                }
            }
            case DIVIDE -> {
                for (int i = 0; i < points; i++) {
                    result[i] = b[i] == 0 ? Double.NaN : a[i] / b[i];
                }
            }
            case LN -> {
                math.log(a, result, LANES);
                for (int i = 0; i < points; i++) {
                    result[i] = a[i] >= Double.MIN_NORMAL && a[i] <= Double.MAX_VALUE ? result[i] : Double.NaN;
                }
            }
            case POW -> {
                for (int i = 0; i < points; i++) {
                    result[i] = Double.isNaN(a[i])
                            ? a[i]
                            : b[i] == 1 ? a[i] : b[i] == 2 ? a[i] * a[i] : StrictMath.pow(a[i], b[i]);
                }
            }
            default -> {
                for (int i = 0; i < points; i++) {
                    result[i] = operator.operator.applyAsDouble(a[i], b[i]);
                }
            }
        }
    }
}

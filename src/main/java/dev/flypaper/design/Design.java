package dev.flypaper.design;

import dev.flypaper.api.InputException;
import dev.flypaper.numeric.Concat;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The columns that a list of regressors stands for: a number is one, and a factor has a dummy for each level but its
 * first. They are known from the schema, before any {@link DesignMatrix} is built.
 */
public record Design(List<Regressor> regressors) implements Serializable {
    public static final String INTERCEPT = "(intercept)";

    /**
     * One entry of the list.
     *
     * @param names of its columns in the design
     * @param uses the data's numeric columns that it names, if it is differentiated
     */
    public record Regressor(String expression, boolean isFactor, List<String> names, List<String> uses)
            implements Serializable {}

    /** Refuses a factor with one level, which would otherwise vanish from the model. */
    public static Design of(Schema schema, List<String> expressions) {
        return new Design(expressions.stream()
                .map(expression -> regressor(schema, expression))
                .toList());
    }

    private static Regressor regressor(Schema schema, String expression) {
        String stem = schema.factors().get(expression);
        if (stem == null) {
            return new Regressor(expression, false, List.of(expression), schema.columnsOf(expression));
        }
        List<String> levels = schema.levels(expression);
        if (levels.size() < 2) {
            throw new InputException("The regressor '" + expression + "' is constant: it is '" + levels.get(0)
                    + "' on every row. Remove it from the model.");
        }
        return new Regressor(
                expression, true, Concat.prefixed(stem + "=", levels.subList(1, levels.size())), List.of());
    }

    /** These columns, and then another design's. */
    public Design then(Design other) {
        return new Design(Concat.join(regressors, other.regressors));
    }

    public List<String> names() {
        return regressors.stream()
                .flatMap(regressor -> regressor.names.stream())
                .toList();
    }

    public int width() {
        return regressors.stream().mapToInt(regressor -> regressor.names.size()).sum();
    }

    /** The data's numeric columns that the regressors name, and by which they can be differentiated. */
    public List<String> variables() {
        return regressors.stream()
                .flatMap(regressor -> regressor.uses.stream())
                .distinct()
                .toList();
    }

    public DesignMatrix matrix(ModelFrame frame) {
        return build(frame, regressor -> term(frame, regressor));
    }

    /** The rows as they would be if all had one level of a factor, counted from 0. */
    public DesignMatrix counterfactual(ModelFrame frame, Regressor factor, int level) {
        int[] codes = new int[frame.size()];
        Arrays.fill(codes, level);
        DesignMatrix.Term held = new DesignMatrix.Term(factor.names.size(), codes, null);
        return build(frame, regressor -> regressor.equals(factor) ? held : term(frame, regressor));
    }

    /** The derivative of the matrix by one of the {@link #variables}. NaN on a row where it has none. */
    public DesignMatrix derivative(ModelFrame frame, String variable) {
        return build(
                frame,
                regressor -> frame.slopes(regressor.expression, variable)
                        .map(DesignMatrix.Term::of)
                        .orElseGet(() -> DesignMatrix.Term.zero(regressor.names.size())));
    }

    /** The same derivative at points that need not be rows of the data, as [point][column]. */
    double[][] derivative(RegressorDerivatives derivatives, List<Map<String, Double>> points, String variable) {
        List<String> users = regressors.stream()
                .filter(regressor -> regressor.uses.contains(variable))
                .map(Regressor::expression)
                .toList();
        double[][] found = derivatives.slopesAt(users, variable, points);
        double[][] slopes = new double[points.size()][width()];
        for (int k = 0; k < users.size(); k++) {
            int position = names().indexOf(users.get(k));
            for (int i = 0; i < slopes.length; i++) {
                slopes[i][position] = Double.isFinite(found[i][k]) ? found[i][k] : Double.NaN;
            }
        }
        return slopes;
    }

    private DesignMatrix build(ModelFrame frame, Function<Regressor, DesignMatrix.Term> term) {
        return new DesignMatrix(frame.size(), regressors.stream().map(term).toList());
    }

    private static DesignMatrix.Term term(ModelFrame frame, Regressor regressor) {
        return regressor.isFactor
                ? new DesignMatrix.Term(regressor.names.size(), frame.codes(regressor.expression), null)
                : DesignMatrix.Term.of(frame.numbers(regressor.expression));
    }
}

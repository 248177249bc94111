package dev.flypaper.design;

import dev.flypaper.numeric.Concat;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * The columns that a list of regressors stands for: a number is one, a factor has a dummy for each level but its
 * first, and an interaction has one for each cell. They are known from the schema, before any {@link DesignMatrix} is built.
 */
public record Design(List<Regressor> regressors) implements Serializable {
    public static final String INTERCEPT = "(intercept)";

    /** The schema's omitted columns are left out. */
    public static Design of(Schema schema, List<String> expressions) {
        return new Design(expressions.stream()
                .map(expression -> Regressor.of(schema, expression))
                .toList());
    }

    /** These columns, and then another design's. */
    public Design then(Design other) {
        return new Design(Concat.join(regressors, other.regressors));
    }

    public List<String> names() {
        return regressors.stream()
                .flatMap(regressor -> regressor.names().stream())
                .toList();
    }

    public int width() {
        int width = 0;
        for (Regressor regressor : regressors) {
            width += regressor.names().size();
        }
        return width;
    }

    /** The data's numeric columns that the regressors name, and by which they can be differentiated. */
    public List<String> variables() {
        return regressors.stream()
                .flatMap(regressor -> regressor.uses().stream())
                .distinct()
                .toList();
    }

    public DesignMatrix matrix(ModelFrame frame) {
        return build(frame, regressor -> regressor.term(frame));
    }

    /** The derivative of the matrix by one of the {@link #variables}. NaN on a row where it has none. */
    public DesignMatrix derivative(ModelFrame frame, String variable) {
        return build(
                frame,
                regressor -> Optional.ofNullable(regressor.number())
                        .flatMap(number -> frame.slopes(number, variable))
                        .map(slopes -> regressor.term(frame, slopes))
                        .orElseGet(
                                () -> DesignMatrix.Term.zero(regressor.names().size())));
    }

    /** The matrix with 1 in place of every number, whose means are the shares of the cells. */
    DesignMatrix indicators(ModelFrame frame) {
        return build(frame, regressor -> regressor.term(frame, null));
    }

    /**
     * The same derivative at points that need not be rows of the data, as [point][column].
     *
     * @param shares the means of the {@link #indicators}, as [column][point]
     */
    double[][] derivative(
            RegressorDerivatives derivatives, List<Map<String, Double>> points, double[][] shares, String variable) {
        List<Regressor> users = regressors.stream()
                .filter(regressor -> regressor.uses().contains(variable))
                .toList();
        double[][] found = derivatives.slopesAt(
                users.stream()
                        .map(user -> Objects.requireNonNull(user.number()))
                        .toList(),
                variable,
                points);
        double[][] slopes = new double[points.size()][width()];
        List<String> names = names();
        for (int k = 0; k < users.size(); k++) {
            for (String name : users.get(k).names()) {
                int position = names.indexOf(name);
                for (int i = 0; i < slopes.length; i++) {
                    slopes[i][position] = Double.isFinite(found[i][k]) ? found[i][k] * shares[position][i] : Double.NaN;
                }
            }
        }
        return slopes;
    }

    private DesignMatrix build(ModelFrame frame, Function<Regressor, DesignMatrix.Term> term) {
        return new DesignMatrix(frame.size(), regressors.stream().map(term).toList());
    }
}

package dev.flypaper.design;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.numeric.QrFactor;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A column that is a linear combination of earlier ones, as a vanishing diagonal element of their QR factor shows.
 *
 * @param others the columns that it is made of, beside the constant
 */
public record Collinearity(NamedColumn column, List<String> others) {

    /** The first such column among the factor's leading ones, which are these. */
    public static Optional<Collinearity> find(QrFactor factor, List<NamedColumn> columns) {
        int first = factor.firstDependent().orElse(columns.size());
        if (first >= columns.size()) {
            return Optional.empty();
        }
        double[] coefficients = factor.regress(first, first);
        List<String> others = IntStream.range(0, first)
                .filter(j -> Math.abs(coefficients[j]) * factor.length(j) > 1e-6 * factor.length(first))
                .mapToObj(columns::get)
                .filter(other -> !other.equals(NamedColumn.CONSTANT))
                .map(other -> "'" + other.name() + "'")
                .toList();
        return Optional.of(new Collinearity(columns.get(first), others));
    }

    /** In words, for the factor of a constant and then these regressors. */
    public static Optional<String> among(QrFactor factor, List<String> regressors) {
        return find(factor, NamedColumn.regressors(regressors)).map(Collinearity::describe);
    }

    /** Refuses a sample in which {@link #among} finds any. */
    public static void refuse(QrFactor factor, List<String> regressors) {
        among(factor, regressors).ifPresent(problem -> {
            throw new InputException("In the rows used, " + problem + ". Remove it from the model.");
        });
    }

    public String describe() {
        return column.equals(NamedColumn.CONSTANT)
                ? "no row has any weight"
                : column.phrase()
                        + (others.isEmpty() ? " is constant" : " is collinear with " + MessageText.list(others));
    }
}

package dev.flypaper.design;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Checks of design columns that every model shares. */
public final class Regressors {
    public static final String INTERCEPT = "(intercept)";

    private Regressors() {}

    /** The factor of a constant followed by the regressors' design columns. */
    public static QrFactor withConstant(WeightedSample<ModelFrame> rows, List<String> regressors) {
        return rows.reduce(
                (frame, weights) -> QrFactor.of(withConstant(frame.design(regressors), frame.size()), weights.values()),
                QrFactor::merge);
    }

    public static double[][] withConstant(double[][] columns, int size) {
        double[][] all = new double[columns.length + 1][];
        all[0] = Matrices.filled(size, 1);
        System.arraycopy(columns, 0, all, 1, columns.length);
        return all;
    }

    /** Refuses a factor with one level, which would otherwise vanish from the model. */
    public static void requireVariedFactors(Schema schema, List<String> regressors) {
        for (String regressor : regressors) {
            if (schema.isFactor(regressor) && schema.levels(regressor).size() < 2) {
                throw new InputException("The regressor '" + regressor + "' is constant: it is '"
                        + schema.levels(regressor).get(0) + "' on every row. Remove it from the model.");
            }
        }
    }

    /**
     * Names the first constant or collinear column, if there is one.
     *
     * @param triangle of a constant and then the named columns
     */
    public static Optional<String> dependence(QrFactor triangle, List<String> names) {
        return triangle.firstDependent().stream()
                .mapToObj(column -> {
                    if (column == 0) {
                        return "no row has any weight";
                    }
                    List<String> others = Arrays.stream(triangle.ingredients(column))
                            .filter(j -> j > 0)
                            .mapToObj(j -> "'" + names.get(j - 1) + "'")
                            .toList();
                    return "the regressor '" + names.get(column - 1) + "' is "
                            + (others.isEmpty() ? "constant" : "collinear with " + MessageText.list(others));
                })
                .findFirst();
    }

    /** Refuses what {@link #dependence} finds. */
    public static void requireIndependent(QrFactor triangle, List<String> names) {
        dependence(triangle, names).ifPresent(problem -> {
            throw new InputException("In the rows used, " + problem + ". Remove it from the model.");
        });
    }
}

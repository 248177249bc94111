package dev.flypaper.model.leastsquares;

import dev.flypaper.design.Regressors;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.FitException;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.QrFactor;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A column of a least-squares problem, for messages.
 *
 * @param role such as regressor, instrument or outcome
 */
public record NamedColumn(String role, String name) implements Serializable {
    private static final NamedColumn CONSTANT = new NamedColumn("regressor", Regressors.INTERCEPT);

    public static List<NamedColumn> each(String role, List<String> names) {
        return names.stream().map(name -> new NamedColumn(role, name)).toList();
    }

    /** The constant, and then these regressors. */
    public static List<NamedColumn> regressors(List<String> names) {
        return Concat.join(List.of(CONSTANT), each("regressor", names));
    }

    public static List<String> names(List<NamedColumn> columns) {
        return columns.stream().map(NamedColumn::name).toList();
    }

    /**
     * Fails if one of a triangle's leading columns depends on earlier ones.
     *
     * @param columns those leading columns, of which the first is the constant
     * @throws FitException naming the column
     */
    public static void requireIndependent(QrFactor triangle, List<NamedColumn> columns) {
        int first = triangle.firstDependent().orElse(columns.size());
        if (first < columns.size()) {
            throw new FitException(first == 0 ? "no row has any weight" : dependence(triangle, columns, first));
        }
    }

    /** Says what a dependent column is made of. */
    public static String dependence(QrFactor triangle, List<NamedColumn> columns, int dependent) {
        List<String> others = Arrays.stream(triangle.ingredients(dependent))
                .mapToObj(columns::get)
                .filter(column -> !column.equals(CONSTANT))
                .map(column -> "'" + column.name() + "'")
                .toList();
        return columns.get(dependent).phrase()
                + (others.isEmpty() ? " is constant" : " is collinear with " + MessageText.list(others));
    }

    public String phrase() {
        return "the " + role + " '" + name + "'";
    }
}

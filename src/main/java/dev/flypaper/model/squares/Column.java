package dev.flypaper.model.squares;

import dev.flypaper.model.FitException;
import dev.flypaper.model.Regressors;
import dev.flypaper.model.Words;
import dev.flypaper.numeric.Triangle;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A column of a least-squares problem, for messages.
 *
 * @param role such as regressor, instrument or outcome
 */
public record Column(String role, String name) implements Serializable {
    private static final Column CONSTANT = new Column("regressor", Regressors.INTERCEPT);

    public static List<Column> each(String role, List<String> names) {
        return names.stream().map(name -> new Column(role, name)).toList();
    }

    /** The constant, and then these regressors. */
    public static List<Column> regressors(List<String> names) {
        return Lists.join(List.of(CONSTANT), each("regressor", names));
    }

    public static List<String> names(List<Column> columns) {
        return columns.stream().map(Column::name).toList();
    }

    /**
     * Fails if one of a triangle's leading columns depends on earlier ones.
     *
     * @param columns those leading columns, of which the first is the constant
     * @throws FitException naming the column
     */
    public static void requireIndependent(Triangle triangle, List<Column> columns) {
        int first = triangle.firstDependent().orElse(columns.size());
        if (first < columns.size()) {
            throw new FitException(first == 0 ? "no row has any weight" : dependence(triangle, columns, first));
        }
    }

    /** Says what a dependent column is made of. */
    public static String dependence(Triangle triangle, List<Column> columns, int dependent) {
        List<String> others = Arrays.stream(triangle.ingredients(dependent))
                .mapToObj(columns::get)
                .filter(column -> !column.equals(CONSTANT))
                .map(column -> "'" + column.name() + "'")
                .toList();
        return columns.get(dependent).phrase()
                + (others.isEmpty() ? " is constant" : " is collinear with " + Words.list(others));
    }

    public String phrase() {
        return "the " + role + " '" + name + "'";
    }
}

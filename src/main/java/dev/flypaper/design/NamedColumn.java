package dev.flypaper.design;

import dev.flypaper.numeric.Concat;
import java.io.Serializable;
import java.util.List;

/**
 * A column of a design, as messages name it.
 *
 * @param role such as regressor, instrument or outcome
 */
public record NamedColumn(String role, String name) implements Serializable {
    static final NamedColumn CONSTANT = new NamedColumn("regressor", Design.INTERCEPT);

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

    public String phrase() {
        return "the " + role + " '" + name + "'";
    }
}

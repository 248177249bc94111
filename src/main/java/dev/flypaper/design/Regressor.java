package dev.flypaper.design;

import dev.flypaper.api.InputException;
import dev.flypaper.message.MessageText;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Entries;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a list of regressors: a number, a factor, or a product of factors and perhaps a number. A cell is one
 * level of each of its factors, numbered with the first factor's changing fastest.
 *
 * @param levels how many each factor has
 * @param columns for each cell, its column from 1, or 0 if it has none
 * @param names of its columns in the design
 * @param uses the data's numeric columns that it names, if it is differentiated
 */
public record Regressor(
        String expression,
        @Nullable String number,
        List<String> factors,
        int[] levels,
        int[] columns,
        List<String> names,
        List<String> uses)
        implements Serializable {
    private static final int MOST_CELLS = 4_000;

    static Regressor of(Schema schema, String expression) {
        boolean factor = schema.factors().containsKey(expression);
        Entries.Interaction parts = schema.entries()
                .interactions()
                .getOrDefault(
                        expression,
                        factor
                                ? new Entries.Interaction(List.of(expression), List.of("", ""), null, Set.of())
                                : new Entries.Interaction(List.of(), List.of(expression), expression, Set.of()));
        int[] levels = parts.factors().stream()
                .mapToInt(each -> schema.levels(each).size())
                .toArray();
        double cells = Arrays.stream(levels).asDoubleStream().reduce(1, (a, b) -> a * b);
        if (cells > MOST_CELLS) {
            throw new InputException(
                    "The interaction '" + expression + "' has " + MessageText.count((long) cells, "cell")
                            + ", above the limit of " + MessageText.whole(MOST_CELLS)
                            + ". Group the levels. A least-squares model can absorb a crossing, as in model.absorb = [[state, year]].");
        }
        int[] columns = new int[(int) cells];
        List<String> names = new ArrayList<>();
        for (int cell = 0; cell < columns.length; cell++) {
            String name = name(schema, parts, levels, cell);
            if (name != null && !schema.entries().omitted().contains(name)) {
                names.add(name);
                columns[cell] = names.size();
            }
        }
        List<String> uses = parts.number() == null || names.isEmpty() ? List.of() : schema.columnsOf(parts.number());
        return new Regressor(expression, parts.number(), parts.factors(), levels, columns, names, uses);
    }

    /** The entry with each factor replaced by its dummy, or null for a cell that holds a base level. */
    private static @Nullable String name(Schema schema, Entries.Interaction parts, int[] levels, int cell) {
        StringBuilder name = new StringBuilder(parts.around().get(0));
        for (int k = 0, rest = cell; k < levels.length; rest /= levels[k++]) {
            String factor = parts.factors().get(k);
            if (rest % levels[k] == 0 && !parts.withBase().contains(factor)) {
                return null;
            }
            name.append(dummy(schema, factor, rest % levels[k]))
                    .append(parts.around().get(k + 1));
        }
        return name.toString();
    }

    /** The name of a level's dummy, such as {@code year=2008}. */
    public static String dummy(Schema schema, String factor, int level) {
        return schema.factors().get(factor) + "=" + schema.levels(factor).get(level);
    }

    /** Whether it is one factor and nothing else. */
    public boolean isFactor() {
        return number == null && factors.size() == 1;
    }

    /** Whether it is one factor with a dummy for every level but its base. */
    public boolean isWholeFactor() {
        return isFactor() && names.size() == levels[0] - 1;
    }

    DesignMatrix.Term term(ModelFrame frame) {
        return term(frame, number == null ? null : frame.numbers(number));
    }

    /** Its columns, with other values in place of its number. A row whose level is unknown gets NaN. */
    DesignMatrix.Term term(ModelFrame frame, double @Nullable [] values) {
        if (names.isEmpty()) {
            return DesignMatrix.Term.zero(0);
        }
        if (factors.isEmpty()) {
            return new DesignMatrix.Term(1, null, values);
        }
        if (isWholeFactor() && Arrays.stream(frame.codes(factors.get(0))).allMatch(code -> code >= 0)) {
            return new DesignMatrix.Term(names.size(), frame.codes(factors.get(0)), values);
        }
        int[] cells = new int[frame.size()];
        double[] known = values;
        for (int k = factors.size() - 1; k >= 0; k--) {
            int[] codes = frame.codes(factors.get(k));
            for (int i = 0; i < cells.length; i++) {
                cells[i] = codes[i] < 0 || cells[i] < 0 ? -1 : cells[i] * levels[k] + codes[i];
            }
        }
        if (Arrays.stream(cells).anyMatch(cell -> cell < 0)) {
            known = Matrices.filled(cells.length, Double.NaN);
        }
        Arrays.setAll(cells, i -> cells[i] < 0 ? 1 : columns[cells[i]]);
        return new DesignMatrix.Term(names.size(), cells, known);
    }
}

package dev.flypaper.sample;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A block of a specification's complete rows, by column, in file order. Its arrays are shared: never write to them.
 *
 * @param rowNumbers each row's place in the data, from 1, before any row is dropped
 * @param counterfactuals at each level of a factor, the values or codes of the other regressors that use its column
 */
public record ModelFrame(
        Schema schema,
        long[] rowNumbers,
        Map<String, double[]> numbers,
        Map<String, int[]> codes,
        Map<String, long[]> keys,
        Map<Slope, double[]> slopes,
        Map<Level, Map<String, double[]>> counterfactuals)
        implements Serializable {
    /** A factor held at one of its levels, counted from 0. */
    public record Level(String factor, int code) implements Serializable {}

    /** The derivative of a regressor by a column. */
    public record Slope(String regressor, String column) implements Serializable {}

    public int size() {
        return rowNumbers.length;
    }

    public double[] numbers(String expression) {
        return Objects.requireNonNull(numbers.get(expression), expression);
    }

    public int[] codes(String expression) {
        return Objects.requireNonNull(codes.get(expression), expression);
    }

    public long[] keys(String expression) {
        return Objects.requireNonNull(keys.get(expression), expression);
    }

    /** Empty when the regressor does not depend on the column. NaN on a row where it has no derivative. */
    public Optional<double[]> slopes(String regressor, String column) {
        return Optional.ofNullable(slopes.get(new Slope(regressor, column)));
    }

    /** For each row, a key that is equal where the values of these numbers are, in whatever order they are listed. */
    public long[] numberKeys(List<String> expressions) {
        long[] sums = new long[size()];
        for (String expression : expressions) {
            double[] values = numbers(expression);
            Arrays.setAll(sums, row -> sums[row] + RandomStream.key(1, Double.doubleToLongBits(values[row] + 0.0)));
        }
        return sums;
    }

    public ModelFrame withNumbers(String expression, double[] values) {
        return new ModelFrame(
                schema, rowNumbers, with(numbers, expression, values), codes, keys, slopes, counterfactuals);
    }

    /** With a label's levels replaced, and codes into the new ones. */
    public ModelFrame withLabels(String expression, List<String> levels, int[] values) {
        Map<String, List<String>> all = with(schema.levels(), expression, levels);
        Schema changed =
                new Schema(schema.rows(), all, schema.factors(), schema.texts(), schema.columns(), schema.entries());
        return new ModelFrame(
                changed, rowNumbers, numbers, with(codes, expression, values), keys, slopes, counterfactuals);
    }

    /** The rows as they would be if all had one level of a factor. A value that cannot be known is NaN, or the code −1. */
    public ModelFrame at(Level level) {
        int[] held = new int[size()];
        Arrays.fill(held, level.code());
        Map<String, int[]> newCodes = with(codes, level.factor(), held);
        Map<String, double[]> newNumbers = new HashMap<>(numbers);
        counterfactuals.getOrDefault(level, Map.of()).forEach((regressor, values) -> {
            if (schema.factors().containsKey(regressor)) {
                newCodes.put(
                        regressor,
                        Arrays.stream(values)
                                .mapToInt(code -> Double.isNaN(code) ? -1 : (int) code)
                                .toArray());
            } else {
                newNumbers.put(regressor, values);
            }
        });
        return new ModelFrame(schema, rowNumbers, newNumbers, newCodes, keys, slopes, Map.of());
    }

    /** The rows at these positions, which may repeat. */
    public ModelFrame select(int[] rows) {
        UnaryOperator<double[]> doubles = from -> Matrices.select(from, rows);
        UnaryOperator<long[]> longs =
                from -> Arrays.stream(rows).mapToLong(i -> from[i]).toArray();
        UnaryOperator<int[]> ints =
                from -> Arrays.stream(rows).map(i -> from[i]).toArray();
        return new ModelFrame(
                schema,
                longs.apply(rowNumbers),
                each(numbers, doubles),
                each(codes, ints),
                each(keys, longs),
                each(slopes, doubles),
                each(counterfactuals, changed -> each(changed, doubles)));
    }

    private static <V> Map<String, V> with(Map<String, V> columns, String name, V values) {
        Map<String, V> changed = new HashMap<>(columns);
        changed.put(name, values);
        return changed;
    }

    private static <K, V> Map<K, V> each(Map<K, V> columns, UnaryOperator<V> change) {
        Map<K, V> changed = new HashMap<>();
        columns.forEach((name, values) -> changed.put(name, change.apply(values)));
        return changed;
    }
}

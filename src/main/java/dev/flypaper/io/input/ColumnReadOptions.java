package dev.flypaper.io.input;

import dev.flypaper.column.ColumnResolver;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Labels;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the job says of one column.
 *
 * @param type the type that it must have, if the job gives one
 * @param words codes that mean a missing value, as written
 * @param numbers the values of those codes that are numbers
 * @param codes whether a labelled column is read as its codes
 * @param flags marks after a number that are ignored
 */
public record ColumnReadOptions(
        @Nullable ColumnType type, Set<String> words, double[] numbers, boolean codes, List<String> flags)
        implements Serializable {
    /** One for each column. Refuses a key that names no column. */
    public static List<ColumnReadOptions> of(List<String> columns, DataOptions options) {
        ColumnResolver names = new ColumnResolver(columns);
        Map<Integer, ColumnType> types = new HashMap<>();
        options.types()
                .forEach((name, type) -> types.put(
                        names.require(name, "data.types"), type.equals("text") ? ColumnType.TEXT : ColumnType.NUMBER));
        Map<Integer, List<String>> missing = new HashMap<>();
        options.missingIn().forEach((name, codes) -> missing.put(names.require(name, "data.missing"), codes));
        boolean allCodes = options.codes().contains("*");
        Set<Integer> codes = options.codes().stream()
                .filter(name -> !name.equals("*"))
                .map(name -> names.require(name, "data.codes"))
                .collect(Collectors.toSet());
        List<ColumnReadOptions> readings = new ArrayList<>();
        for (int i = 0; i < columns.size(); i++) {
            Set<String> words = new HashSet<>(missing.getOrDefault(i, options.missing()));
            double[] numbers = words.stream()
                    .filter(Labels::isNumeral)
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            readings.add(new ColumnReadOptions(
                    types.get(i),
                    words,
                    numbers,
                    allCodes || codes.contains(i),
                    options.dialect().flags()));
        }
        return readings;
    }

    public boolean isMissing(double value) {
        for (double number : numbers) {
            if (number == value) {
                return true;
            }
        }
        return false;
    }
}

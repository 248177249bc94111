package dev.flypaper.io.input;

import dev.flypaper.column.ColumnResolver;
import dev.flypaper.column.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lines up the columns of several files. */
public final class Headers {
    private Headers() {}

    /** As {@link #alignNames}, and makes unusable each merged column whose type differs in this file. */
    public static int[] align(DataFile first, List<Field> merged, DataFile file, List<Field> found) {
        int[] places = alignNames(
                first,
                merged.stream().map(Field::name).toList(),
                file,
                found.stream().map(Field::name).toList());
        for (int j = 0; j < places.length; j++) {
            Field expected = merged.get(j);
            Field field = found.get(places[j]);
            if (expected.fault() == null && (field.type() != expected.type() || field.fault() != null)) {
                String fault = "The column '" + expected.name() + "' is "
                        + expected.detail() + " in " + first.name() + ", but " + field.detail() + " in "
                        + file.name()
                        + ". Give it one type in all the files.";
                merged.set(j, Field.unusable(expected.name(), "types that differ by file", fault));
            }
        }
        return places;
    }

    /** Where a file holds each of the first file's columns. Refuses a file with other columns. */
    public static int[] alignNames(DataFile first, List<String> expected, DataFile file, List<String> found) {
        if (found.equals(expected)) {
            return IntStream.range(0, expected.size()).toArray();
        }
        ColumnResolver names = new ColumnResolver(found);
        int[] places = expected.stream().mapToInt(names::find).toArray();
        String advice = ". Files read together need the same columns; a glob in data.path chooses among them.";
        for (int i = 0; i < places.length; i++) {
            if (places[i] < 0) {
                throw file.fault("lacks the column '" + expected.get(i) + "' of " + first.name() + advice);
            }
        }
        Set<Integer> used = Arrays.stream(places).boxed().collect(Collectors.toSet());
        for (int i = 0; i < found.size(); i++) {
            if (!used.contains(i)) {
                throw first.fault("lacks the column '" + found.get(i) + "' of " + file.name() + advice);
            }
        }
        return places;
    }
}

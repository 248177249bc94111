package dev.flypaper.io.input;

import dev.flypaper.column.Column;
import dev.flypaper.column.ColumnBuilder;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Dates;
import dev.flypaper.column.Field;
import dev.flypaper.column.Labels;
import dev.flypaper.spark.Batches;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** Adds a column for each name in folders such as {@code year=2008}, unless the files hold that column themselves. */
public final class HivePartitionColumns {
    private HivePartitionColumns() {}

    public static Input of(Input input, List<DataFile> files) {
        List<Field> fields = new ArrayList<>(input.fields());
        Set<String> names = new HashSet<>();
        fields.forEach(field -> names.add(field.name().toLowerCase(Locale.ROOT)));
        for (DataFile file : files) {
            for (String name : partitions(file).keySet()) {
                if (names.add(name.toLowerCase(Locale.ROOT))) {
                    fields.add(Field.of(name, type(values(files, name))));
                }
            }
        }
        return fields.size() == input.fields().size()
                ? input
                : input.withColumns(fields, wanted -> read(input, files, fields, wanted));
    }

    private static Batches read(Input input, List<DataFile> files, List<Field> fields, int[] wanted) {
        int stored = input.fields().size();
        // The last row of each file that has any. A batch never spans two files.
        NavigableMap<Long, DataFile> lastRows = new TreeMap<>();
        long[] rows = input.rowsByFile();
        long last = 0;
        for (int i = 0; i < rows.length; i++) {
            last += rows[i];
            lastRows.putIfAbsent(last, files.get(i));
        }

        return input.read(Arrays.stream(wanted).filter(field -> field < stored).toArray())
                .map(batch -> {
                    DataFile file = lastRows.ceilingEntry(batch.firstRow()).getValue();
                    Iterator<Column> own = batch.columns().iterator();
                    List<Column> columns = new ArrayList<>();
                    for (int field : wanted) {
                        columns.add(field < stored ? own.next() : constant(fields.get(field), file, batch.size()));
                    }
                    return batch.with(columns);
                });
    }

    private static ColumnType type(List<String> values) {
        List<ColumnType> types = values.stream()
                .filter(value -> !value.isEmpty())
                .map(value -> Labels.isNumeral(value) ? ColumnType.NUMBER : Dates.typeOf(value))
                .distinct()
                .toList();
        return types.isEmpty() ? ColumnType.NUMBER : types.size() == 1 ? types.get(0) : ColumnType.TEXT;
    }

    private static List<String> values(List<DataFile> files, String name) {
        return files.stream()
                .map(file -> partitions(file).getOrDefault(name, ""))
                .toList();
    }

    private static Column constant(Field field, DataFile file, int size) {
        String value = partitions(file).getOrDefault(field.name(), "");
        boolean number = field.type() == ColumnType.NUMBER && !value.isEmpty();
        double parsed = number ? Double.parseDouble(value) : Double.NaN;
        String text = !number || Labels.isCode(value) ? value : null;
        ColumnBuilder builder = new ColumnBuilder(field.type(), size);
        for (int i = 0; i < size; i++) {
            builder.number(i, parsed);
            builder.text(i, text);
        }
        return builder.build();
    }

    private static Map<String, String> partitions(DataFile file) {
        Map<String, String> all = new LinkedHashMap<>(file.stored().matched());
        all.putAll(file.stored().partitions());
        return all;
    }
}

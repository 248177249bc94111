package dev.flypaper.results;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A run's tables but for the two large ones, whether they are in memory or in a folder. */
@FunctionalInterface
public interface Tables {
    /** Gives each row in an array of its own. */
    void scan(ResultTable table, RowSink sink);

    default void read(ResultTable table, Consumer<TableRow> reader) {
        Map<String, Integer> places = new HashMap<>();
        table.columns().forEach(column -> places.put(column.name(), places.size()));
        scan(table, values -> reader.accept(new TableRow(places, values)));
    }

    /** Reads the rows of some specifications, each with what is held for its specification. */
    default <T> void read(ResultTable table, Map<String, T> wanted, BiConsumer<T, TableRow> reader) {
        read(table, row -> {
            T held = wanted.get(row.spec());
            if (held != null) {
                reader.accept(held, row);
            }
        });
    }
}

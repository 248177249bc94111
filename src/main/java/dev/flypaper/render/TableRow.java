package dev.flypaper.render;

import dev.flypaper.results.ResultTable;
import dev.flypaper.results.Tables;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The current row of a scan, read by column name. Null reads as empty text, NaN or 0. It is valid until the next row. */
final class TableRow {
    private final Map<String, Integer> places = new HashMap<>();
    private @Nullable Object[] values = {};

    private TableRow(ResultTable table) {
        table.columns().forEach(column -> places.put(column.name(), places.size()));
    }

    static void scan(Tables tables, ResultTable table, Consumer<TableRow> reader) {
        TableRow line = new TableRow(table);
        tables.scan(table, row -> {
            line.values = row;
            reader.accept(line);
        });
    }

    /** Scans the rows of some specifications, each with what is held for its specification. */
    static <T> void scan(Tables tables, ResultTable table, Map<String, T> wanted, BiConsumer<T, TableRow> reader) {
        if (!wanted.isEmpty()) {
            scan(tables, table, line -> {
                T held = wanted.get(line.spec());
                if (held != null) {
                    reader.accept(held, line);
                }
            });
        }
    }

    String spec() {
        return values[0] instanceof String id ? id : "";
    }

    String text(String column) {
        return value(column) instanceof String text ? text : "";
    }

    double number(String column) {
        return value(column) instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    long whole(String column) {
        return value(column) instanceof Number number ? number.longValue() : 0;
    }

    private @Nullable Object value(String column) {
        return values[Objects.requireNonNull(places.get(column), column)];
    }
}

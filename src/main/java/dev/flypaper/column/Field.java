package dev.flypaper.column;

import dev.flypaper.message.Notice;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column of the data, before its values are read.
 *
 * @param detail how it is read, for people
 * @param fault why a job cannot use it; such a column is read as text
 * @param warnings for a job that uses it
 */
public record Field(
        String name,
        ColumnType type,
        String detail,
        @Nullable String fault,
        List<Notice> warnings) implements Serializable {

    public static Field of(String name, ColumnType type) {
        return new Field(name, type, type.word(), null, List.of());
    }

    public static Field unusable(String name, String detail, String fault) {
        return new Field(name, ColumnType.TEXT, detail, fault, List.of());
    }

    /** A column of lists, maps or the like. */
    public static Field nested(String name, String kind) {
        return unusable(
                name, kind, "The column '" + name + "' holds " + kind + ", but a job can use only numbers and text.");
    }
}

package dev.flypaper.results;

import dev.flypaper.message.NoticeCode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A row, read by column name. Null reads as empty text, NaN or 0. */
public record TableRow(
        Map<String, Integer> places, @Nullable Object[] values) {
    /** Between the notes in a {@code note} column. No note holds it. */
    static final String BETWEEN_NOTES = "; ";

    public String spec() {
        return values[0] instanceof String id ? id : "";
    }

    public String text(String column) {
        return values[place(column)] instanceof String text ? text : "";
    }

    public double number(String column) {
        return values[place(column)] instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    public long whole(String column) {
        return values[place(column)] instanceof Number number ? number.longValue() : 0;
    }

    /** The texts of its notes, but for those with this code. */
    public List<String> notesExcept(NoticeCode code) {
        String[] texts = text("note").split(BETWEEN_NOTES, -1);
        String[] codes = text("note_codes").split(" ", -1);
        return IntStream.range(0, Math.min(texts.length, codes.length))
                .filter(k -> !texts[k].isEmpty() && !codes[k].equals(code.label()))
                .mapToObj(k -> texts[k])
                .toList();
    }

    void set(String column, @Nullable Object value) {
        values[place(column)] = value;
    }

    private int place(String column) {
        return Objects.requireNonNull(places.get(column), column);
    }
}

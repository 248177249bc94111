package dev.flypaper.results;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes rows as CSV: UTF-8, full precision, and an empty field for null. */
public final class Csv implements RowSink {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    private final Writer writer;
    private long guarded;

    public Csv(OutputStream out) {
        writer = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), 1 << 16);
    }

    @Override
    public void add(@Nullable Object... row) {
        try {
            for (int j = 0; j < row.length; j++) {
                Object value = row[j];
                writer.write(j == 0 ? "" : ",");
                String plain = value instanceof Double number ? number(number) : Objects.toString(value, "");
                writer.write(value instanceof String text ? field(text) : plain);
            }
            writer.write('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void flush() throws IOException {
        writer.flush();
    }

    /** How many labels got an apostrophe. */
    public long guarded() {
        return guarded;
    }

    /** Digits that read back as the same double, and a whole number without its ".0". */
    public static String number(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    /** An apostrophe keeps a spreadsheet from running a label that begins like a formula. */
    private String field(String text) {
        String start = text.stripLeading();
        boolean formula = !start.isEmpty()
                && ("=+-@".indexOf(start.charAt(0)) >= 0 || "\t\r".indexOf(text.charAt(0)) >= 0)
                && !NUMBER.matcher(text).matches();
        guarded += formula ? 1 : 0;
        String safe = formula ? "'" + text : text;
        // Semicolons and tabs separate cells in some spreadsheets, so they are quoted too.
        return safe.chars().anyMatch(c -> ",\";\t\n\r".indexOf(c) >= 0) ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }
}

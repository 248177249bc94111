package dev.flypaper.io.text;

import dev.flypaper.io.input.DataFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/**
 * How a text file's bytes become characters.
 * @param packed whether the file is inside gzip or zip
 * @param name absent when nothing marks one: a cell is then UTF-8 if it is valid as that, and else Windows-1252
 * @param mark the length of the byte-order mark
 */
record Encoding(boolean packed, @Nullable String name, int mark) implements Serializable {
    private static final List<String> MARKED = List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE");

    /** A byte-order mark wins over the job, and the job over the zeros that show UTF-16. */
    static Encoding detect(DataFile file, @Nullable String given) throws IOException {
        boolean packed = file.isPacked();
        byte[] start;
        try (InputStream stream = file.open(0)) {
            start = stream.readNBytes(512);
        }
        for (String name : MARKED) {
            byte[] mark = "\ufeff".getBytes(Charset.forName(name));
            if (start.length >= mark.length && Arrays.equals(start, 0, mark.length, mark, 0, mark.length)) {
                return new Encoding(packed, name, mark.length);
            }
        }
        int[] zeros = new int[2];
        for (int i = 0; i < start.length; i++) {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }
        boolean wide = Math.max(zeros[0], zeros[1]) > start.length / 8 + 10 * Math.min(zeros[0], zeros[1]);
        if (wide && (given == null || given.equals("UTF-16"))) {
            return new Encoding(packed, zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE", 0);
        }
        if (given == null && zeros[0] + zeros[1] > 3) {
            throw file.fault(
                    "is not text, nor in another format that can be read: Parquet, ORC, .xlsx or Stata .dta. Save it as one of those or as CSV. If it is text, set data.encoding.");
        }
        return new Encoding(packed, given, 0);
    }

    /** Whether reading can start anywhere. */
    boolean isSplittable() {
        return !packed && !isTranscoded();
    }

    /** The charset of the bytes that {@link #open} gives. */
    Charset ofBytes() {
        return name == null || isTranscoded() ? StandardCharsets.UTF_8 : Charset.forName(name);
    }

    /** The text from a position on, in bytes among which each ASCII sign stands for itself. */
    InputStream open(DataFile file, long position) throws IOException {
        if (!isTranscoded()) {
            return file.open(mark + position);
        }
        InputStream stream = file.open(mark);
        try {
            Reader text = new InputStreamReader(stream, Charset.forName(name).newDecoder());
            stream = ReaderInputStream.builder()
                    .setReader(text)
                    .setCharset(StandardCharsets.UTF_8)
                    .get();
            stream.skipNBytes(position);
            return stream;
        } catch (IOException e) {
            stream.close();
            throw e;
        }
    }

    String description() {
        return (packed ? "compressed, " : "")
                + (name == null ? "UTF-8" : name)
                + (mark > 0 ? " with a byte-order mark" : "");
    }

    private boolean isTranscoded() {
        return name != null && !name.matches("UTF-8|US-ASCII|ISO-8859-\\d+|windows-125\\d");
    }
}

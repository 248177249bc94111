package dev.flypaper.io.text;

import dev.flypaper.io.HadoopFiles;
import dev.flypaper.io.input.DataFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * How a text file's bytes become characters.
 *
 * @param name absent when nothing marks one: a cell is then UTF-8 if it is valid as that, and else Windows-1252
 * @param mark the length of the byte-order mark
 */
record Encoding(boolean gzip, @Nullable String name, int mark) implements Serializable {
    private static final int BUFFER = 1 << 16;
    private static final List<String> MARKED = List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE");

    /** A byte-order mark wins over the job, and the job over the zeros that show UTF-16. */
    static Encoding detect(HadoopFiles storage, DataFile file, @Nullable String given) throws IOException {
        boolean gzip;
        byte[] start;
        try (InputStream raw = new BufferedInputStream(storage.open(file, 0))) {
            raw.mark(2);
            gzip = raw.read() == 0x1f && raw.read() == 0x8b;
            raw.reset();
            try (InputStream plain = gzip ? new GZIPInputStream(raw) : raw) {
                start = plain.readNBytes(512);
            }
        }
        for (String name : MARKED) {
            byte[] mark = "\ufeff".getBytes(Charset.forName(name));
            if (start.length >= mark.length && Arrays.equals(start, 0, mark.length, mark, 0, mark.length)) {
                return new Encoding(gzip, name, mark.length);
            }
        }
        int[] zeros = new int[2];
        for (int i = 0; i < start.length; i++) {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }
        boolean wide = Math.max(zeros[0], zeros[1]) > start.length / 8 + 10 * Math.min(zeros[0], zeros[1]);
        if (wide && (given == null || given.equals("UTF-16"))) {
            return new Encoding(gzip, zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE", 0);
        }
        return new Encoding(gzip, given, 0);
    }

    /** Whether reading can start anywhere. */
    boolean isSplittable() {
        return !gzip && !isTranscoded();
    }

    /** The charset of the bytes that {@link #open} gives. */
    Charset ofBytes() {
        return name == null || isTranscoded() ? StandardCharsets.UTF_8 : Charset.forName(name);
    }

    /** The text from a position on, in bytes among which each ASCII sign stands for itself. */
    InputStream open(HadoopFiles storage, DataFile file, long position) throws IOException {
        if (isSplittable()) {
            return storage.open(file, mark + position);
        }
        InputStream stream = storage.open(file, 0);
        try {
            stream = gzip ? new GZIPInputStream(new BufferedInputStream(stream, BUFFER), BUFFER) : stream;
            stream.skipNBytes(mark);
            stream = isTranscoded() ? new Transcoded(stream, Charset.forName(name)) : stream;
            stream.skipNBytes(position);
            return stream;
        } catch (IOException e) {
            stream.close();
            throw e;
        }
    }

    String description() {
        return (gzip ? "gzipped, " : "")
                + (name == null ? "UTF-8" : name)
                + (mark > 0 ? " with a byte-order mark" : "");
    }

    private boolean isTranscoded() {
        return name != null && !name.matches("UTF-8|US-ASCII|ISO-8859-\\d+|windows-125\\d");
    }

    /** Text of another encoding, as UTF-8. */
    private static final class Transcoded extends InputStream {
        private final Reader reader;
        private final Charset charset;
        private final char[] characters = new char[BUFFER + 1];
        private ByteBuffer ready = ByteBuffer.allocate(0);

        Transcoded(InputStream stream, Charset charset) {
            this.charset = charset;
            reader = new InputStreamReader(stream, charset.newDecoder());
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (!ready.hasRemaining() && !fill()) {
                return -1;
            }
            int count = Math.min(length, ready.remaining());
            ready.get(into, offset, count);
            return count;
        }

        private boolean fill() throws IOException {
            try {
                int count = reader.read(characters, 0, BUFFER);
                if (count > 0 && Character.isHighSurrogate(characters[count - 1])) {
                    count += Math.max(0, reader.read(characters, count, 1));
                }
                ready = ByteBuffer.wrap(new String(characters, 0, Math.max(0, count)).getBytes(StandardCharsets.UTF_8));
                return count > 0;
            } catch (CharacterCodingException e) {
                throw new IOException(
                        "it is truncated, or it is not " + charset + " (data.encoding names the encoding).", e);
            }
        }

        @Override
        public void close() throws IOException {
            reader.close();
        }
    }
}

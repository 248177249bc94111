package dev.flypaper.io.stata;

import dev.flypaper.io.input.DataFile;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Reads a .dta file in order, never believing a length that the file is too short for. */
final class DtaStream implements Closeable {
    private static final int LONGEST_READ = 64 << 20;

    private final DataInputStream stream;
    private final DataFile file;
    private long position;
    boolean bigEndian;

    DtaStream(DataFile file, long position, boolean bigEndian) throws IOException {
        if (position < 0 || position > file.length()) {
            throw new EOFException();
        }
        stream = new DataInputStream(new BufferedInputStream(file.open(position), 1 << 16));
        this.file = file;
        this.position = position;
        this.bigEndian = bigEndian;
    }

    /** An unsigned number of up to eight bytes. */
    static long unsigned(byte[] bytes, int from, int size, boolean bigEndian) {
        long value = 0;
        for (int i = 0; i < size; i++) {
            value = value << 8 | (bytes[from + (bigEndian ? i : size - 1 - i)] & 0xff);
        }
        return value;
    }

    long position() {
        return position;
    }

    long left() {
        return file.length() - position;
    }

    long unsigned(int size) throws IOException {
        return unsigned(take(size), 0, size, bigEndian);
    }

    byte[] take(long count) throws IOException {
        require(count);
        if (count > LONGEST_READ) {
            throw file.fault("has a table of value labels that is larger than 64 MB, which is the limit.");
        }
        byte[] bytes = new byte[(int) count];
        fill(bytes);
        return bytes;
    }

    void fill(byte[] bytes) throws IOException {
        stream.readFully(bytes);
        position += bytes.length;
    }

    void skip(long count) throws IOException {
        require(count);
        stream.skipNBytes(count);
        position += count;
    }

    void skipTo(long target) throws IOException {
        if (target < position) {
            throw new IOException("its sections are out of order.");
        }
        skip(target - position);
    }

    String ascii(int count) throws IOException {
        return new String(take(count), StandardCharsets.ISO_8859_1);
    }

    void expect(String tag) throws IOException {
        if (!ascii(tag.length()).equals(tag)) {
            throw new IOException(tag + " is not where it belongs.");
        }
    }

    /** Moves past the tag if it comes next. */
    boolean accept(String tag) throws IOException {
        stream.mark(tag.length());
        if (ascii(tag.length()).equals(tag)) {
            return true;
        }
        stream.reset();
        position -= tag.length();
        return false;
    }

    private void require(long count) throws EOFException {
        if (count < 0 || count > left()) {
            throw new EOFException();
        }
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }
}

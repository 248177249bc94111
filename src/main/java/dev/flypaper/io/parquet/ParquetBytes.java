package dev.flypaper.io.parquet;

import dev.flypaper.io.input.DataFile;
import java.io.IOException;
import java.io.InputStream;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;

/** A data file as the Parquet library reads one. Seeking backward opens it again, which even a packed file allows. */
record ParquetBytes(DataFile file) implements InputFile {
    @Override
    public long getLength() {
        return file.length();
    }

    @Override
    public SeekableInputStream newStream() throws IOException {
        Cursor cursor = new Cursor(file);
        return new DelegatingSeekableInputStream(cursor) {
            @Override
            public long getPos() {
                return cursor.position;
            }

            @Override
            public void seek(long target) throws IOException {
                cursor.seek(target);
            }
        };
    }

    @Override
    public String toString() {
        return file.name();
    }

    private static final class Cursor extends InputStream {
        private final DataFile file;
        private InputStream stream;
        private long position;

        Cursor(DataFile file) throws IOException {
            this.file = file;
            stream = file.open(0);
        }

        void seek(long target) throws IOException {
            if (target < position) {
                stream.close();
                stream = file.open(target);
            } else {
                stream.skipNBytes(target - position);
            }
            position = target;
        }

        @Override
        public int read() throws IOException {
            int value = stream.read();
            position += value < 0 ? 0 : 1;
            return value;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int count = stream.read(into, offset, length);
            position += Math.max(0, count);
            return count;
        }

        @Override
        public void close() throws IOException {
            stream.close();
        }
    }
}

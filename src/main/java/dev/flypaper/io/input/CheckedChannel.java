package dev.flypaper.io.input;

import dev.flypaper.message.StorageException;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.zip.CRC32C;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileSystem;

/**
 * The only way to a data file's bytes. It hands out no byte of a chunk whose checksum differs from the one taken with the
 * fingerprint, so whatever is parsed, however much later, is the data that the fingerprint describes. Each failure of
 * the file system becomes a {@link StorageException} here, so any {@link IOException} further up is about the content.
 */
final class CheckedChannel implements SeekableByteChannel {
    private final StoredFile file;
    private final FSDataInputStream stream;
    private final int chunkBytes;
    private final ByteBuffer buffer;
    private long loaded = -1;
    private long position;
    private boolean open = true;

    CheckedChannel(StoredFile file) {
        this.file = file;
        chunkBytes = file.chunkBytes();
        buffer = ByteBuffer.allocate((int) Math.min(chunkBytes, file.length()));
        try {
            FileSystem system = file.storage().system();
            if (system.getFileStatus(file.path()).getLen() != file.length()) {
                throw file.changed("its length differs");
            }
            stream = system.open(file.path());
        } catch (IOException | UncheckedIOException e) {
            throw file.unreachable(e);
        }
    }

    static int checksum(ByteBuffer chunk) {
        CRC32C checksum = new CRC32C();
        checksum.update(chunk.duplicate());
        return (int) checksum.getValue();
    }

    /** One chunk's bytes, which are valid until another is asked for. */
    ByteBuffer chunk(long index) {
        if (index != loaded) {
            loaded = -1;
            long start = index * chunkBytes;
            buffer.limit((int) Math.min(chunkBytes, file.length() - start));
            try {
                if (stream.getPos() != start) {
                    stream.seek(start);
                }
                stream.readFully(buffer.array(), 0, buffer.limit());
            } catch (IOException | FSError | RuntimeException e) {
                throw file.unreachable(e);
            }
            if (file.checksums().length > 0 && checksum(buffer) != file.checksums()[(int) index]) {
                throw file.changed("its bytes differ after byte " + start);
            }
            loaded = index;
        }
        return buffer.duplicate();
    }

    @Override
    public int read(ByteBuffer into) {
        if (position >= file.length()) {
            return -1;
        }
        ByteBuffer chunk = chunk(position / chunkBytes);
        int from = (int) (position % chunkBytes);
        int count = Math.min(into.remaining(), chunk.limit() - from);
        into.put(chunk.slice(from, count));
        position += count;
        return count;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public CheckedChannel position(long target) throws EOFException {
        if (target < 0) {
            throw new EOFException();
        }
        position = target;
        return this;
    }

    @Override
    public long size() {
        return file.length();
    }

    @Override
    public int write(ByteBuffer from) {
        throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
        throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public void close() {
        open = false;
        IOUtils.closeQuietly(stream);
    }
}

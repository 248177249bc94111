package dev.flypaper.engine.summary;

import dev.flypaper.inference.intervals.Draws;
import dev.flypaper.message.StorageException;
import java.io.EOFException;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.SparkFiles;

/** A task's temporary file, in one of Spark's local folders. It holds what the task has no memory for. */
final class SpillFile implements AutoCloseable {
    /** A search reads this many sorted draws from the file, and memory holds the first of each such page. */
    private static final int PAGE = 512;

    private final Path path = Path.of(SparkFiles.getRootDirectory(), "flypaper-" + UUID.randomUUID());
    private final FileChannel channel;
    private long length;

    SpillFile() {
        try {
            channel = FileChannel.open(
                    path,
                    StandardOpenOption.CREATE_NEW,
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Keeps an object until it is asked for. */
    <T> Supplier<T> spill(Serializable value, Class<T> type) {
        byte[] bytes = SerializationUtils.serialize(value);
        int size = bytes.length;
        long at = append(ByteBuffer.wrap(bytes));
        return () -> type.cast(SerializationUtils.deserialize(read(at, size).array()));
    }

    /** Keeps the finite ones among some draws, both in their own order and sorted. */
    Draws.Part spill(double[] values) {
        return new Spilled(Draws.part(values));
    }

    private final class Spilled implements Draws.Part {
        private final int size;
        private final long inOrderAt;
        private final long sortedAt;
        private final double[] firsts;
        private final int[] infinite;

        /** The page that was read last. A bisection soon stays within it. */
        private double[] page = new double[0];

        private int pageNumber = -1;

        Spilled(Draws.Part part) {
            double[] sorted = part.sorted();
            size = sorted.length;
            infinite = part.infinite();
            inOrderAt = append(part.inOrder());
            sortedAt = append(sorted);
            firsts = new double[(size + PAGE - 1) / PAGE];
            Arrays.setAll(firsts, number -> sorted[number * PAGE]);
        }

        @Override
        public int size() {
            return size;
        }

        @Override
        public int[] infinite() {
            return infinite;
        }

        @Override
        public double[] inOrder() {
            return doubles(inOrderAt, size);
        }

        @Override
        public double[] sorted() {
            return doubles(sortedAt, size);
        }

        @Override
        public int below(double value) {
            int number = Draws.countBelow(firsts, value) - 1;
            if (number < 0) {
                return 0;
            }
            if (number != pageNumber) {
                page = doubles(sortedAt + (long) number * PAGE * Double.BYTES, Math.min(PAGE, size - number * PAGE));
                pageNumber = number;
            }
            return number * PAGE + Draws.countBelow(page, value);
        }
    }

    private long append(double[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
        bytes.asDoubleBuffer().put(values);
        return append(bytes);
    }

    private long append(ByteBuffer bytes) {
        long at = length;
        try {
            while (bytes.hasRemaining()) {
                length += channel.write(bytes, length);
            }
        } catch (IOException e) {
            throw failure(e);
        }
        return at;
    }

    private double[] doubles(long at, int count) {
        double[] values = new double[count];
        read(at, count * Double.BYTES).asDoubleBuffer().get(values);
        return values;
    }

    private ByteBuffer read(long at, int count) {
        ByteBuffer bytes = ByteBuffer.allocate(count);
        try {
            while (bytes.hasRemaining()) {
                if (channel.read(bytes, at + bytes.position()) < 0) {
                    throw new EOFException("it ends too early");
                }
            }
        } catch (IOException e) {
            throw failure(e);
        }
        return bytes.flip();
    }

    @Override
    public void close() {
        IOUtils.closeQuietly(channel);
    }

    private StorageException failure(IOException cause) {
        return new StorageException(
                "Cannot use the temporary file " + path + ": " + cause.getMessage()
                        + ". The summary needs room there; spark.local.dir moves it.",
                cause);
    }
}

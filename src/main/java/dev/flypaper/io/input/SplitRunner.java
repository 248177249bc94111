package dev.flypaper.io.input;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import dev.flypaper.column.Batch;
import dev.flypaper.io.HadoopFiles;
import dev.flypaper.spark.Batches;
import dev.flypaper.spark.JavaSerialized;
import dev.flypaper.spark.SparkExceptions;
import dev.flypaper.spark.SparkProvider;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/**
 * Runs work on files: small ones on the driver, with no Spark job, and large ones as tasks.
 *
 * @param partBytes about how much of a file one task reads
 */
public record SplitRunner(SparkProvider platform, HadoopFiles storage, boolean onDriver, long partBytes) {
    /** Work that may run on an executor. */
    public interface Task<T, R> extends Serializable {
        R run(HadoopFiles storage, T item);
    }

    @DefaultSerializer(JavaSerializer.class)
    private record Placed(InputSplit part, long firstRow) implements Serializable {}

    public SplitRunner driverOnly() {
        return new SplitRunner(platform, storage, true, partBytes);
    }

    /** A result for each item, in order. */
    public <T, R> List<R> map(List<T> items, Task<T, R> task) {
        HadoopFiles carried = storage;
        if (onDriver || items.isEmpty()) {
            return items.stream().map(item -> task.run(carried, item)).toList();
        }
        return JavaSerialized.openAll(SparkExceptions.surfacing(() -> platform.context()
                .parallelize(items.stream().map(JavaSerialized::new).toList(), items.size())
                .map(item -> new JavaSerialized<>(task.run(carried, item.open())))
                .collect()));
    }

    /** The parts' rows, numbered through. */
    public Batches read(List<? extends InputSplit> parts, int[] fields) {
        List<Placed> placed = new ArrayList<>();
        long row = 1;
        for (InputSplit part : parts) {
            if (part.rows() > 0) {
                placed.add(new Placed(part, row));
                row += part.rows();
            }
        }
        HadoopFiles carried = storage;
        // A packed file of a few megabytes can hold hundreds of millions of repeated values.
        if (onDriver && row * fields.length <= Batches.MOST_VALUES_HERE) {
            List<Batch> batches = new ArrayList<>();
            placed.forEach(each -> new Run(carried, each, fields).forEachRemaining(batches::add));
            return new Batches.Here(batches);
        }
        return new Batches.Spread(platform.context()
                .parallelize(placed, Math.max(1, placed.size()))
                .flatMap(each -> {
                    Run run = new Run(carried, each, fields);
                    TaskCompletionListener closer = task -> run.close();
                    TaskContext.get().addTaskCompletionListener(closer);
                    return run;
                }));
    }

    /** A part's batches, read as they are asked for. */
    private static final class Run implements Iterator<Batch> {
        private final Placed placed;
        private final InputSplit.Reader reader;
        private long done;
        private boolean closed;

        Run(HadoopFiles storage, Placed placed, int[] fields) {
            this.placed = placed;
            try {
                reader = placed.part.open(storage, fields);
            } catch (IOException | RuntimeException e) {
                throw placed.part.file().unreadable(e);
            }
        }

        @Override
        public boolean hasNext() {
            return done < placed.part.rows();
        }

        @Override
        public Batch next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            int size = (int) Math.min(Batch.ROWS, placed.part.rows() - done);
            boolean more = false;
            try {
                Batch batch = new Batch(placed.firstRow + done, size, reader.next(size));
                done += size;
                more = hasNext();
                return batch;
            } catch (IOException | RuntimeException e) {
                throw placed.part.file().unreadable(e);
            } finally {
                if (!more) {
                    close();
                }
            }
        }

        void close() {
            try {
                if (!closed) {
                    closed = true;
                    reader.close();
                }
            } catch (IOException e) {
                throw placed.part.file().unreadable(e);
            }
        }
    }
}

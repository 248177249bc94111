package dev.flypaper.io.input;

import dev.flypaper.column.Batch;
import dev.flypaper.column.ColumnBuilder;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Field;
import dev.flypaper.spark.Batches;
import dev.flypaper.spark.SparkTaskRunner;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.stream.Collectors;
import org.apache.commons.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/**
 * Places work on files: small ones on the driver, with no Spark job, and large ones in tasks.
 *
 * @param splitBytes about how much of a file one task reads
 */
public record SplitRunner(SparkTaskRunner tasks, boolean onDriver, long splitBytes) {
    private record Placed(InputSplit split, long firstRow) implements Serializable {}

    public SplitRunner driverOnly() {
        return new SplitRunner(tasks, true, splitBytes);
    }

    /** How much of this file one task reads: all of it, if it is packed. */
    public long splitBytes(DataFile file) {
        return file.isPacked() ? Long.MAX_VALUE : splitBytes;
    }

    /** A result for each item, in order. */
    public <T, R> List<R> map(List<T> items, SparkTaskRunner.Task<T, R> task) {
        return onDriver
                ? items.stream().map(task::run).toList()
                : tasks.run(items.stream().map(List::of).toList(), task, place -> {});
    }

    /** The rows of the files' splits, numbered through. */
    public Input input(
            List<DataFile> files, List<Field> fields, List<? extends InputSplit> splits, List<String> notes) {
        Map<URI, Long> rows = splits.stream()
                .collect(Collectors.groupingBy(split -> split.file().uri(), Collectors.summingLong(InputSplit::rows)));
        long[] rowsByFile = files.stream()
                .mapToLong(file -> rows.getOrDefault(file.uri(), 0L))
                .toArray();
        return new Input(fields, rowsByFile, notes, List.of(), "", wanted -> read(splits, fields, wanted), () -> {});
    }

    private Batches read(List<? extends InputSplit> splits, List<Field> fields, int[] wanted) {
        List<ColumnType> types =
                Arrays.stream(wanted).mapToObj(j -> fields.get(j).type()).toList();
        List<Placed> placed = new ArrayList<>();
        long row = 1;
        for (InputSplit split : splits) {
            if (split.rows() > 0) {
                placed.add(new Placed(split, row));
                row += split.rows();
            }
        }
        // A packed file of a few megabytes can hold hundreds of millions of repeated values.
        if (onDriver && row * wanted.length <= Batches.MOST_VALUES_HERE) {
            List<Batch> batches = new ArrayList<>();
            placed.forEach(each -> new SplitBatches(each, wanted, types).forEachRemaining(batches::add));
            return new Batches.Here(batches);
        }
        return new Batches.Spread(tasks.parallelize(placed).flatMap(each -> {
            SplitBatches batches = new SplitBatches(each.open(), wanted, types);
            TaskCompletionListener closer = task -> batches.close();
            TaskContext.get().addTaskCompletionListener(closer);
            return batches;
        }));
    }

    /** A split's batches, read as they are asked for. */
    private static final class SplitBatches implements Iterator<Batch> {
        private final Placed placed;
        private final List<ColumnType> types;
        private final InputSplit.Reader reader;
        private long done;

        SplitBatches(Placed placed, int[] wanted, List<ColumnType> types) {
            this.placed = placed;
            this.types = types;
            reader = placed.split.file().reading(() -> placed.split.open(wanted));
        }

        @Override
        public boolean hasNext() {
            return done < placed.split.rows();
        }

        @Override
        public Batch next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            int size = (int) Math.min(Batch.ROWS, placed.split.rows() - done);
            List<ColumnBuilder> builders =
                    types.stream().map(type -> new ColumnBuilder(type, size)).toList();
            try {
                reader.next(size, builders);
            } catch (IOException | RuntimeException e) {
                close();
                throw placed.split.file().unreadable(e);
            }
            done += size;
            if (!hasNext()) {
                close();
            }
            return new Batch(
                    placed.firstRow + done - size,
                    size,
                    builders.stream().map(ColumnBuilder::build).toList());
        }

        /** Nothing was written, so a failure to close loses nothing. */
        void close() {
            IOUtils.closeQuietly(reader);
        }
    }
}

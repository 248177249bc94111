package dev.flypaper.io.dataset;

import dev.flypaper.column.Batch;
import dev.flypaper.column.Field;
import dev.flypaper.io.input.Fingerprint;
import dev.flypaper.io.input.Input;
import dev.flypaper.message.StorageException;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.spark.Batches;
import dev.flypaper.spark.SparkTaskRunner;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.StorageLevels;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;

/**
 * Rows that Spark computes once and keeps on disk, so that they keep their numbers even when the query does not fix their
 * order. A partition that is lost and computed again must come out the same, which a hash of each batch shows.
 */
final class Snapshot implements Function2<Integer, Iterator<Batch>, Iterator<Batch>> {

    /** By partition and batch. Spark serializes this object for each job, so every job but the first has them. */
    private long @Nullable [][] hashes;

    private record Seen(int partition, int rows, long hash) implements Serializable {}

    private Snapshot() {}

    /**
     * Computes the batches, whose rows are numbered within their partitions.
     *
     * @param fileOf which file each partition belongs to, in ascending order
     */
    static Input take(JavaRDD<Batch> batches, List<Field> fields, int files, IntUnaryOperator fileOf, String note) {
        Snapshot snapshot = new Snapshot();
        JavaRDD<Batch> cached = batches.mapPartitionsWithIndex(snapshot, true).persist(StorageLevels.DISK_ONLY);
        Runnable release = () -> {
            if (!cached.context().isStopped()) {
                cached.unpersist(false);
            }
        };
        Map<Integer, List<Seen>> seen;
        try {
            seen =
                    SparkTaskRunner.collect(
                                    cached, batch -> new Seen(TaskContext.getPartitionId(), batch.size(), hash(batch)))
                            .stream()
                            .collect(Collectors.groupingBy(Seen::partition));
        } catch (RuntimeException e) {
            release.run();
            throw e;
        }
        long[][] hashes = new long[cached.getNumPartitions()][];
        long[] before = new long[hashes.length + 1];
        long[] rowsByFile = new long[files];
        for (int partition = 0; partition < hashes.length; partition++) {
            List<Seen> own = seen.getOrDefault(partition, List.of());
            hashes[partition] = own.stream().mapToLong(Seen::hash).toArray();
            long rows = own.stream().mapToLong(Seen::rows).sum();
            before[partition + 1] = before[partition] + rows;
            rowsByFile[fileOf.applyAsInt(partition)] += rows;
        }
        snapshot.hashes = hashes;
        return new Input(
                fields, rowsByFile, List.of(note), List.of(), "", wanted -> read(cached, before, wanted), release);
    }

    @Override
    public Iterator<Batch> call(Integer partition, Iterator<Batch> batches) {
        if (hashes == null) {
            return batches;
        }
        long[] expected = hashes[partition];
        return new Iterator<>() {
            private int done;

            @Override
            public boolean hasNext() {
                require(batches.hasNext() == (done < expected.length));
                return done < expected.length;
            }

            @Override
            public Batch next() {
                Batch batch = batches.next();
                require(done < expected.length && hash(batch) == expected[done++]);
                return batch;
            }
        };
    }

    private static void require(boolean same) {
        if (!same) {
            throw new StorageException(
                    "The data changed while the job was reading it: Spark had to compute a partition again, and its rows or"
                            + " their order differ. Run the job on files that nothing is writing to.",
                    new IOException("a batch's hash differs"));
        }
    }

    private static long hash(Batch batch) {
        return Arrays.stream(Fingerprint.sums(batch)).reduce(batch.size(), RandomStream::key);
    }

    private static Batches read(JavaRDD<Batch> cached, long[] before, int[] wanted) {
        return new Batches.Spread(cached.mapPartitionsWithIndex(
                (partition, batches) -> Batches.lazily(
                        batches,
                        batch -> new Batch(
                                before[partition] + batch.firstRow(),
                                batch.size(),
                                Arrays.stream(wanted)
                                        .mapToObj(batch.columns()::get)
                                        .toList())),
                true));
    }
}

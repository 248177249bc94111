package dev.flypaper.engine.backend;

import dev.flypaper.data.EstimationSample;
import dev.flypaper.data.EvaluatedBatch;
import dev.flypaper.data.EvaluatedData;
import dev.flypaper.engine.backend.BoundSpecification.PreparedBlock;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.spark.JavaSerialized;
import dev.flypaper.spark.SparkTaskRunner;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * Rows stay in cached Spark partitions. Tasks run on threads of the driver, one specification at a time, and
 * {@link AggregationBarrier} carries all their passes through the data together.
 */
public final class PartitionedBackend implements ExecutionBackend {
    /** A core visits about this many rows, over all the tasks in flight, in a pass of a few seconds. */
    private static final double ROWS_IN_A_PASS = 2.5e8;

    private static final int MOST_THREADS = 256;

    private final SparkTaskRunner runner;
    private final List<EvaluatedData> tables;
    private String cachedId = "";
    private @Nullable JavaRDD<?> cached;

    public PartitionedBackend(SparkTaskRunner runner, List<EvaluatedData> tables) {
        this.runner = runner;
        this.tables = tables;
    }

    @Override
    public Blocks<EvaluatedBatch> chunks(int table) {
        return new AggregationBarrier<>(tables.get(table).chunks().map(JavaSerialized::new), 1).blocks();
    }

    @Override
    public Blocks<ModelFrame> frames(int table, EstimationSample selection) {
        return new AggregationBarrier<>(framesOf(table, selection), 1).blocks();
    }

    @Override
    public void visit(int table, EstimationSample selection, Consumer<ModelFrame> visitor) {
        framesOf(table, selection).toLocalIterator().forEachRemaining(frame -> visitor.accept(frame.open()));
    }

    private JavaRDD<JavaSerialized<ModelFrame>> framesOf(int table, EstimationSample selection) {
        return tables.get(table)
                .chunks()
                .map(chunk -> new JavaSerialized<>(selection.frame(chunk)))
                .filter(frame -> frame.open().size() > 0);
    }

    @Override
    public <R> List<R> run(List<List<FitTask<?, R>>> groups, IntConsumer finished) {
        Map<String, Queue<Queued<R>>> bySpecification = new LinkedHashMap<>();
        int count = 0;
        for (int group = 0; group < groups.size(); group++) {
            for (FitTask<?, R> task : groups.get(group)) {
                bySpecification
                        .computeIfAbsent(task.bound().id(), id -> new ConcurrentLinkedQueue<>())
                        .add(new Queued<>(task, group, count++));
            }
        }
        Map<Integer, R> results = new ConcurrentHashMap<>();
        AtomicIntegerArray left =
                new AtomicIntegerArray(groups.stream().mapToInt(List::size).toArray());
        for (Queue<Queued<R>> queue : bySpecification.values()) {
            runTogether(queue.element().task().bound(), queue, (task, result) -> {
                results.put(task.place(), result);
                if (left.decrementAndGet(task.group()) == 0) {
                    finished.accept(task.group());
                }
            });
        }
        return IntStream.range(0, count).mapToObj(results::get).toList();
    }

    /** A task, its group, and the place of its result. */
    private record Queued<R>(FitTask<?, R> task, int group, int place) {}

    @SuppressWarnings("unchecked") // These tasks share one specification, and so one type of block.
    private <B, R> void runTogether(
            BoundSpecification<B> bound, Queue<Queued<R>> queue, BiConsumer<Queued<R>, R> done) {
        double affordable =
                ROWS_IN_A_PASS * runner.cores() / bound.selection().schema().rows();
        int threads = (int) Math.min(queue.size(), Math.max(8, Math.min(MOST_THREADS, affordable)));
        AggregationBarrier<PreparedBlock<B>> barrier = new AggregationBarrier<>(prepared(bound), threads);
        PreparedSample<B> sample = new PreparedSample<>(bound, barrier.blocks(), null);
        barrier.share(() -> {
            for (Queued<R> next = queue.poll(); next != null; next = queue.poll()) {
                done.accept(next, ((FitTask<B, R>) next.task()).work().at(sample));
            }
        });
    }

    @SuppressWarnings("unchecked") // As above.
    private <B> JavaRDD<JavaSerialized<PreparedBlock<B>>> prepared(BoundSpecification<B> bound) {
        if (cached == null || !cachedId.equals(bound.id())) {
            close();
            cached = framesOf(bound.table(), bound.selection())
                    .map(frame -> new JavaSerialized<>(bound.prepare(frame.open())))
                    .persist(StorageLevel.MEMORY_AND_DISK());
            cachedId = bound.id();
        }
        return (JavaRDD<JavaSerialized<PreparedBlock<B>>>) cached;
    }

    @Override
    public boolean packsTasks() {
        return false;
    }

    @Override
    public void close() {
        if (cached != null && runner.platform().isRunning()) {
            cached.unpersist(false);
        }
        cached = null;
    }
}

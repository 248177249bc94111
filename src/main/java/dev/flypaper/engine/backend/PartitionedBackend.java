package dev.flypaper.engine.backend;

import dev.flypaper.data.EstimationSample;
import dev.flypaper.data.EvaluatedBatch;
import dev.flypaper.data.EvaluatedData;
import dev.flypaper.engine.backend.BoundSpecification.PreparedBlock;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.spark.JavaSerialized;
import dev.flypaper.spark.SparkTaskRunner;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * Rows stay in Spark's partitions. Tasks run on threads of the driver, one specification at a time, and
 * {@link AggregationBarrier} carries all their passes through the data together. Memory holds the rows once: as columns
 * until fitting begins, and from then on as the specification in hand lays them out.
 */
public final class PartitionedBackend implements ExecutionBackend {
    /** A core visits about this many rows, over all the requests of a pass, in a few seconds. */
    private static final double ROWS_IN_A_PASS = 2.5e8;

    /** With no more rows on a core, a full pass takes about as long as Spark needs to schedule it. */
    private static final int FEW_ROWS = 2000;

    private static final int LEAST_REQUESTS = 8;
    private static final int MOST_REQUESTS = 1024;
    private static final int MOST_TASKS = 256;

    private final SparkTaskRunner runner;
    private final List<EvaluatedData> tables;
    private final Map<Integer, NumberedBlocks<EvaluatedBatch>> columns = new HashMap<>();
    private String laidOutId = "";
    private @Nullable NumberedBlocks<?> laidOut;

    public PartitionedBackend(SparkTaskRunner runner, List<EvaluatedData> tables) {
        this.runner = runner;
        this.tables = tables;
    }

    @Override
    public Blocks<EvaluatedBatch> chunks(int table) {
        return new AggregationBarrier<>(columns(table)).blocks();
    }

    @Override
    public Blocks<ModelFrame> frames(int table, EstimationSample selection) {
        return new AggregationBarrier<>(framesOf(table, selection)).blocks();
    }

    @Override
    public void visit(int table, EstimationSample selection, Consumer<ModelFrame> visitor) {
        tables.get(table)
                .chunks()
                .map(chunk -> new JavaSerialized<>(selection.frame(chunk)))
                .filter(frame -> frame.open().size() > 0)
                .toLocalIterator()
                .forEachRemaining(frame -> visitor.accept(frame.open()));
    }

    private NumberedBlocks<EvaluatedBatch> columns(int table) {
        return columns.computeIfAbsent(table, absent -> NumberedBlocks.of(tables.get(table), runner.mostCores()));
    }

    private NumberedBlocks<ModelFrame> framesOf(int table, EstimationSample selection) {
        return columns(table).map(chunk -> {
            ModelFrame frame = selection.frame(chunk);
            return frame.size() == 0 ? null : frame;
        });
    }

    @Override
    public <R> List<R> run(List<List<FitTask<?, R>>> groups, IntConsumer finished) {
        Map<String, List<Queued<R>>> bySpecification = new LinkedHashMap<>();
        int count = 0;
        for (int group = 0; group < groups.size(); group++) {
            for (FitTask<?, R> task : groups.get(group)) {
                bySpecification
                        .computeIfAbsent(task.bound().id(), id -> new ArrayList<>())
                        .add(new Queued<>(task, group, count++));
            }
        }
        Map<Integer, R> results = new ConcurrentHashMap<>();
        AtomicIntegerArray left =
                new AtomicIntegerArray(groups.stream().mapToInt(List::size).toArray());
        for (List<Queued<R>> queue : bySpecification.values()) {
            runTogether(queue.get(0).task().bound(), queue, (task, result) -> {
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
    private <B, R> void runTogether(BoundSpecification<B> bound, List<Queued<R>> queue, BiConsumer<Queued<R>, R> done) {
        NumberedBlocks<PreparedBlock<B>> blocks = laidOut(bound);
        int cores = Math.min(runner.cores(), blocks.rdd().getNumPartitions());
        double rowsOfACore = (double) bound.selection().schema().rows() / cores;
        int requests = (int) Math.max(LEAST_REQUESTS, Math.min(MOST_REQUESTS, ROWS_IN_A_PASS / rowsOfACore));
        AggregationBarrier<PreparedBlock<B>> barrier =
                new AggregationBarrier<>(blocks, requests, rowsOfACore <= FEW_ROWS);
        PreparedSample<B> sample = new PreparedSample<>(bound, barrier.blocks(), null, null);
        Function<Queued<R>, Supplier<R>> work = next -> () -> {
            R result = ((FitTask<B, R>) next.task()).work().at(sample);
            done.accept(next, result);
            return result;
        };
        barrier.concurrently(queue.stream().map(work).toList(), MOST_TASKS);
    }

    @SuppressWarnings("unchecked") // As above.
    private <B> NumberedBlocks<PreparedBlock<B>> laidOut(BoundSpecification<B> bound) {
        if (laidOut == null || !laidOutId.equals(bound.id())) {
            release(laidOut);
            EvaluatedData table = tables.get(bound.table());
            if (table.isShared()
                    && !columns(bound.table()).rdd().getStorageLevel().useDisk()) {
                // The other specifications will be laid out from this copy.
                columns(bound.table()).cached(StorageLevel.DISK_ONLY());
                table.uncache();
            }
            laidOut = framesOf(bound.table(), bound.selection())
                    .map(bound::prepare)
                    .cached(StorageLevel.MEMORY_AND_DISK());
            laidOutId = bound.id();
            table.uncache();
        }
        return (NumberedBlocks<PreparedBlock<B>>) laidOut;
    }

    @Override
    public boolean runsOnDriver() {
        return true;
    }

    @Override
    public void close() {
        release(laidOut);
        columns.values().forEach(this::release);
    }

    private void release(@Nullable NumberedBlocks<?> blocks) {
        if (blocks != null && runner.platform().isRunning()) {
            blocks.rdd().unpersist(false);
        }
    }
}

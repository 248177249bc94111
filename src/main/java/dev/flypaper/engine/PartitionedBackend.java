package dev.flypaper.engine;

import dev.flypaper.data.EstimationSample;
import dev.flypaper.data.EvaluatedBatch;
import dev.flypaper.data.EvaluatedData;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.spark.JavaSerialized;
import dev.flypaper.spark.SparkTaskRunner;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * Rows stay in cached Spark partitions. Errands run on threads of the driver, one specification at a time, and
 * {@link AggregationBarrier} carries all their passes through the data together.
 */
final class PartitionedBackend implements ExecutionBackend {
    /** A core visits about this many rows, over all the errands in flight, in a pass of a few seconds. */
    private static final double ROWS_IN_A_PASS = 2.5e8;

    private static final int MOST_THREADS = 256;

    private final SparkTaskRunner cluster;
    private final List<EvaluatedData> tables;
    private String cachedId = "";
    private @Nullable JavaRDD<?> cached;

    PartitionedBackend(SparkTaskRunner cluster, List<EvaluatedData> tables) {
        this.cluster = cluster;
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
    public <R> List<R> run(List<List<FitTask<?, R>>> tasks, IntConsumer finished) {
        List<FitTask<?, R>> errands = tasks.stream().flatMap(List::stream).toList();
        int[] taskOf = IntStream.range(0, tasks.size())
                .flatMap(task -> tasks.get(task).stream().mapToInt(errand -> task))
                .toArray();
        Map<String, List<Integer>> bySpecification = IntStream.range(0, errands.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        k -> errands.get(k).binding().id(), LinkedHashMap::new, Collectors.toList()));
        Map<Integer, R> results = new ConcurrentHashMap<>();
        for (List<Integer> indices : bySpecification.values()) {
            runTogether(errands.get(indices.get(0)).binding(), indices, errands, (index, result) -> {
                results.put(index, result);
                if (index + 1 == taskOf.length || taskOf[index + 1] != taskOf[index]) {
                    finished.accept(taskOf[index]);
                }
            });
        }
        return IntStream.range(0, errands.size()).mapToObj(results::get).toList();
    }

    @SuppressWarnings("unchecked") // These errands share one binding, and so one type of block.
    private <B, R> void runTogether(
            BoundSpecification<B> binding,
            List<Integer> indices,
            List<FitTask<?, R>> errands,
            BiConsumer<Integer, R> done) {
        double affordable =
                ROWS_IN_A_PASS * cluster.cores() / binding.selection().schema().rows();
        int threads = (int) Math.min(indices.size(), Math.max(8, Math.min(MOST_THREADS, affordable)));
        AggregationBarrier<BoundSpecification.Laid<B>> passes = new AggregationBarrier<>(laid(binding), threads);
        PreparedSample<B> site = new PreparedSample<>(binding, passes.blocks(), null);
        AtomicInteger next = new AtomicInteger();
        passes.share(() -> {
            for (int k = next.getAndIncrement(); k < indices.size(); k = next.getAndIncrement()) {
                done.accept(
                        indices.get(k),
                        ((FitTask<B, R>) errands.get(indices.get(k))).work().at(site));
            }
        });
    }

    @SuppressWarnings("unchecked") // As above.
    private <B> JavaRDD<JavaSerialized<BoundSpecification.Laid<B>>> laid(BoundSpecification<B> binding) {
        if (cached == null || !cachedId.equals(binding.id())) {
            close();
            cached = framesOf(binding.table(), binding.selection())
                    .map(frame -> new JavaSerialized<>(binding.lay(frame.open())))
                    .persist(StorageLevel.MEMORY_AND_DISK());
            cachedId = binding.id();
        }
        return (JavaRDD<JavaSerialized<BoundSpecification.Laid<B>>>) cached;
    }

    @Override
    public boolean packsTasks() {
        return false;
    }

    @Override
    public void close() {
        if (cached != null && cluster.platform().isRunning()) {
            cached.unpersist(false);
        }
        cached = null;
    }
}

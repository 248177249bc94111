package dev.flypaper.engine;

import dev.flypaper.data.Chunk;
import dev.flypaper.data.Selection;
import dev.flypaper.data.Table;
import dev.flypaper.model.Blocks;
import dev.flypaper.model.Frame;
import dev.flypaper.storage.Parcel;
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
 * {@link Passes} carries all their passes through the data together.
 */
final class PartitionedWorkplace implements Workplace {
    /** A core visits about this many rows, over all the errands in flight, in a pass of a few seconds. */
    private static final double ROWS_IN_A_PASS = 2.5e8;

    private static final int MOST_THREADS = 256;

    private final Cluster cluster;
    private final List<Table> tables;
    private String cachedId = "";
    private @Nullable JavaRDD<?> cached;

    PartitionedWorkplace(Cluster cluster, List<Table> tables) {
        this.cluster = cluster;
        this.tables = tables;
    }

    @Override
    public Blocks<Chunk> chunks(int table) {
        return new Passes<>(tables.get(table).chunks().map(Parcel::new), 1).blocks();
    }

    @Override
    public Blocks<Frame> frames(int table, Selection selection) {
        return new Passes<>(framesOf(table, selection), 1).blocks();
    }

    @Override
    public void visit(int table, Selection selection, Consumer<Frame> visitor) {
        framesOf(table, selection).toLocalIterator().forEachRemaining(frame -> visitor.accept(frame.open()));
    }

    private JavaRDD<Parcel<Frame>> framesOf(int table, Selection selection) {
        return tables.get(table)
                .chunks()
                .map(chunk -> new Parcel<>(selection.frame(chunk)))
                .filter(frame -> frame.open().size() > 0);
    }

    @Override
    public <R> List<R> run(List<List<Errand<?, R>>> tasks, IntConsumer finished) {
        List<Errand<?, R>> errands = tasks.stream().flatMap(List::stream).toList();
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
            Binding<B> binding, List<Integer> indices, List<Errand<?, R>> errands, BiConsumer<Integer, R> done) {
        double affordable =
                ROWS_IN_A_PASS * cluster.cores() / binding.selection().schema().rows();
        int threads = (int) Math.min(indices.size(), Math.max(8, Math.min(MOST_THREADS, affordable)));
        Passes<Binding.Laid<B>> passes = new Passes<>(laid(binding), threads);
        Site<B> site = new Site<>(binding, passes.blocks(), null);
        AtomicInteger next = new AtomicInteger();
        passes.share(() -> {
            for (int k = next.getAndIncrement(); k < indices.size(); k = next.getAndIncrement()) {
                done.accept(
                        indices.get(k),
                        ((Errand<B, R>) errands.get(indices.get(k))).work().at(site));
            }
        });
    }

    @SuppressWarnings("unchecked") // As above.
    private <B> JavaRDD<Parcel<Binding.Laid<B>>> laid(Binding<B> binding) {
        if (cached == null || !cachedId.equals(binding.id())) {
            close();
            cached = framesOf(binding.table(), binding.selection())
                    .map(frame -> new Parcel<>(binding.lay(frame.open())))
                    .persist(StorageLevel.MEMORY_AND_DISK());
            cachedId = binding.id();
        }
        return (JavaRDD<Parcel<Binding.Laid<B>>>) cached;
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

package dev.flypaper.engine;

import dev.flypaper.data.EstimationSample;
import dev.flypaper.data.EvaluatedBatch;
import dev.flypaper.data.EvaluatedData;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.spark.JavaSerialized;
import dev.flypaper.spark.SparkTaskRunner;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Every executor holds all the rows, and each task fits on its own. */
final class BroadcastBackend implements ExecutionBackend {
    private final SparkTaskRunner cluster;
    private final Store store;
    private @Nullable Broadcast<JavaSerialized<Store>> broadcast;

    BroadcastBackend(SparkTaskRunner cluster, List<EvaluatedData> tables) {
        this.cluster = cluster;
        store = new Store(tables.stream().map(EvaluatedData::collect).toList());
    }

    @Override
    public Blocks<EvaluatedBatch> chunks(int table) {
        return Blocks.of(store.chunks.get(table));
    }

    @Override
    public Blocks<ModelFrame> frames(int table, EstimationSample selection) {
        return chunks(table).map(selection::frame);
    }

    @Override
    public void visit(int table, EstimationSample selection, Consumer<ModelFrame> visitor) {
        visitor.accept(selection.frame(store.chunks.get(table)));
    }

    @Override
    public <R> List<R> run(List<List<FitTask<?, R>>> tasks, IntConsumer finished) {
        if (tasks.size() == 1) {
            // The driver has the rows too, and one task gains nothing from a Spark job.
            List<R> results = tasks.get(0).stream().<R>map(store::run).toList();
            finished.accept(0);
            return results;
        }
        if (broadcast == null) {
            broadcast = cluster.platform().context().broadcast(new JavaSerialized<>(store));
        }
        Broadcast<JavaSerialized<Store>> rows = broadcast;
        return cluster.run(tasks, errand -> rows.value().open().run(errand), finished);
    }

    @Override
    public boolean packsTasks() {
        return true;
    }

    @Override
    public void close() {
        if (broadcast != null && cluster.platform().isRunning()) {
            broadcast.destroy();
        }
    }

    /** The rows in one JVM, with the layouts of the specifications that it worked on last. */
    private static final class Store implements Serializable {
        private static final long serialVersionUID = 1L;
        private static final int KEPT_SITES = 3;

        private final List<EvaluatedBatch> chunks;
        private transient @Nullable Map<String, AtomicReference<@Nullable PreparedSample<?>>> sites;

        Store(List<EvaluatedBatch> chunks) {
            this.chunks = chunks;
        }

        @SuppressWarnings("unchecked") // An id stands for one binding, and so for one type of block.
        <B, R> R run(FitTask<B, R> errand) {
            BoundSpecification<B> binding = errand.binding();
            AtomicReference<@Nullable PreparedSample<?>> slot = slot(binding.id());
            PreparedSample<?> site;
            synchronized (slot) {
                site = slot.get();
                if (site == null) {
                    site = PreparedSample.here(binding, binding.selection().frame(chunks.get(binding.table())));
                    slot.set(site);
                }
            }
            return errand.work().at((PreparedSample<B>) site);
        }

        private synchronized AtomicReference<@Nullable PreparedSample<?>> slot(String id) {
            if (sites == null) {
                sites = new LinkedHashMap<>(KEPT_SITES + 1, 1, true);
            }
            AtomicReference<@Nullable PreparedSample<?>> slot =
                    sites.computeIfAbsent(id, absent -> new AtomicReference<>());
            if (sites.size() > KEPT_SITES) {
                sites.remove(sites.keySet().iterator().next());
            }
            return slot;
        }
    }
}

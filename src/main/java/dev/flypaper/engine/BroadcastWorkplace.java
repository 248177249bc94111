package dev.flypaper.engine;

import dev.flypaper.data.Chunk;
import dev.flypaper.data.Selection;
import dev.flypaper.data.Table;
import dev.flypaper.model.Blocks;
import dev.flypaper.model.Frame;
import dev.flypaper.storage.Parcel;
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
final class BroadcastWorkplace implements Workplace {
    private final Cluster cluster;
    private final Store store;
    private @Nullable Broadcast<Parcel<Store>> broadcast;

    BroadcastWorkplace(Cluster cluster, List<Table> tables) {
        this.cluster = cluster;
        store = new Store(tables.stream().map(Table::collect).toList());
    }

    @Override
    public Blocks<Chunk> chunks(int table) {
        return Blocks.of(store.chunks.get(table));
    }

    @Override
    public Blocks<Frame> frames(int table, Selection selection) {
        return chunks(table).map(selection::frame);
    }

    @Override
    public void visit(int table, Selection selection, Consumer<Frame> visitor) {
        visitor.accept(selection.frame(store.chunks.get(table)));
    }

    @Override
    public <R> List<R> run(List<List<Errand<?, R>>> tasks, IntConsumer finished) {
        if (tasks.size() == 1) {
            // The driver has the rows too, and one task gains nothing from a Spark job.
            List<R> results = tasks.get(0).stream().<R>map(store::run).toList();
            finished.accept(0);
            return results;
        }
        if (broadcast == null) {
            broadcast = cluster.platform().context().broadcast(new Parcel<>(store));
        }
        Broadcast<Parcel<Store>> rows = broadcast;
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

        private final List<Chunk> chunks;
        private transient @Nullable Map<String, AtomicReference<@Nullable Site<?>>> sites;

        Store(List<Chunk> chunks) {
            this.chunks = chunks;
        }

        @SuppressWarnings("unchecked") // An id stands for one binding, and so for one type of block.
        <B, R> R run(Errand<B, R> errand) {
            Binding<B> binding = errand.binding();
            AtomicReference<@Nullable Site<?>> slot = slot(binding.id());
            Site<?> site;
            synchronized (slot) {
                site = slot.get();
                if (site == null) {
                    site = Site.here(binding, binding.selection().frame(chunks.get(binding.table())));
                    slot.set(site);
                }
            }
            return errand.work().at((Site<B>) site);
        }

        private synchronized AtomicReference<@Nullable Site<?>> slot(String id) {
            if (sites == null) {
                sites = new LinkedHashMap<>(KEPT_SITES + 1, 1, true);
            }
            AtomicReference<@Nullable Site<?>> slot = sites.computeIfAbsent(id, absent -> new AtomicReference<>());
            if (sites.size() > KEPT_SITES) {
                sites.remove(sites.keySet().iterator().next());
            }
            return slot;
        }
    }
}

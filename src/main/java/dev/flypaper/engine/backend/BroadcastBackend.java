package dev.flypaper.engine.backend;

import dev.flypaper.data.EstimationSample;
import dev.flypaper.data.EvaluatedBatch;
import dev.flypaper.data.EvaluatedData;
import dev.flypaper.engine.backend.BoundSpecification.PreparedBlock;
import dev.flypaper.inference.resampling.SamplingUnits;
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
public final class BroadcastBackend implements ExecutionBackend {
    private final SparkTaskRunner runner;
    private final LocalRows local;
    private @Nullable Broadcast<JavaSerialized<LocalRows>> broadcast;

    public BroadcastBackend(SparkTaskRunner runner, List<EvaluatedData> tables) {
        this.runner = runner;
        local = new LocalRows(tables.stream().map(EvaluatedData::collect).toList());
        tables.forEach(EvaluatedData::uncache);
    }

    @Override
    public Blocks<EvaluatedBatch> chunks(int table) {
        return Blocks.of(local.chunks.get(table));
    }

    @Override
    public Blocks<ModelFrame> frames(int table, EstimationSample selection) {
        return chunks(table).map(selection::frame);
    }

    @Override
    public void visit(int table, EstimationSample selection, Consumer<ModelFrame> visitor) {
        visitor.accept(selection.frame(local.chunks.get(table)));
    }

    @Override
    public <R> List<R> run(List<List<FitTask<?, R>>> groups, IntConsumer finished) {
        if (groups.size() == 1) {
            // The driver has the rows too, and one task gains nothing from a Spark job.
            List<R> results = groups.get(0).stream().<R>map(local::run).toList();
            finished.accept(0);
            return results;
        }
        if (broadcast == null) {
            broadcast = runner.platform().context().broadcast(new JavaSerialized<>(local));
        }
        Broadcast<JavaSerialized<LocalRows>> rows = broadcast;
        return runner.run(groups, task -> rows.value().open().run(task), finished);
    }

    @Override
    public boolean runsOnDriver() {
        return false;
    }

    @Override
    public void close() {
        if (broadcast != null && runner.platform().isRunning()) {
            broadcast.destroy();
        }
    }

    /** The rows in one JVM, with the layouts of the specifications that it worked on last. */
    private static final class LocalRows implements Serializable {
        private static final int KEPT_SAMPLES = 3;

        private final List<EvaluatedBatch> chunks;
        private transient @Nullable Map<String, AtomicReference<@Nullable PreparedSample<?>>> samples;

        private transient @Nullable SharedResamples resamples;

        LocalRows(List<EvaluatedBatch> chunks) {
            this.chunks = chunks;
        }

        @SuppressWarnings("unchecked") // An id stands for one specification, and so for one type of block.
        <B, R> R run(FitTask<B, R> task) {
            BoundSpecification<B> bound = task.bound();
            AtomicReference<@Nullable PreparedSample<?>> slot = slot(bound.id());
            PreparedSample<?> sample;
            synchronized (slot) {
                sample = slot.get();
                if (sample == null) {
                    ModelFrame frame = bound.selection().frame(chunks.get(bound.table()));
                    PreparedBlock<B> block = bound.prepare(frame);
                    sample = new PreparedSample<>(bound, Blocks.of(block), frame, resamples(block.units(), bound.id()));
                    slot.set(sample);
                }
            }
            return task.work().at((PreparedSample<B>) sample);
        }

        private synchronized SharedResamples resamples(SamplingUnits units, String id) {
            resamples = SharedResamples.after(resamples, units, id);
            return resamples;
        }

        private synchronized AtomicReference<@Nullable PreparedSample<?>> slot(String id) {
            if (samples == null) {
                samples = new LinkedHashMap<>(KEPT_SAMPLES + 1, 1, true);
            }
            AtomicReference<@Nullable PreparedSample<?>> slot =
                    samples.computeIfAbsent(id, absent -> new AtomicReference<>());
            if (samples.size() > KEPT_SAMPLES) {
                samples.remove(samples.keySet().iterator().next());
            }
            return slot;
        }
    }
}

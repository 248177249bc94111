package dev.flypaper.engine.backend;

import dev.flypaper.data.EstimationSample;
import dev.flypaper.data.EvaluatedBatch;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.ModelFrame;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** Where a job's rows live, and so where tasks on them run. */
public interface ExecutionBackend extends AutoCloseable {
    /** The rows of one read of the data, for passes from the driver. */
    Blocks<EvaluatedBatch> chunks(int table);

    /** A specification's rows, for passes from the driver. */
    Blocks<ModelFrame> frames(int table, EstimationSample selection);

    /** Visits a specification's rows on the driver, in order. */
    void visit(int table, EstimationSample selection, Consumer<ModelFrame> visitor);

    /**
     * Runs groups side by side, and the tasks of each in turn.
     *
     * @param finished hears the number of each group that ends, perhaps late, on any thread
     * @return the tasks' results, in order
     */
    <R> List<R> run(List<List<FitTask<?, R>>> groups, IntConsumer finished);

    /** Whether all tasks run on threads of the driver. If not, each group costs a Spark task. */
    boolean runsOnDriver();

    @Override
    void close();
}

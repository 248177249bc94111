package dev.flypaper.engine;

import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.backend.FitTask;
import dev.flypaper.engine.backend.PreparedSample;
import dev.flypaper.engine.checkpoint.CheckpointFile;
import dev.flypaper.engine.checkpoint.CheckpointStore;
import dev.flypaper.engine.checkpoint.CheckpointWriter;
import dev.flypaper.message.FitException;
import dev.flypaper.model.Estimate;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.spark.SparkJobException;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;

/**
 * A numbered sequence of fits for one specification, each the same wherever and whenever it is computed.
 *
 * @param key names all that the fits depend on, beside the job and the data
 * @param grain fits are computed in groups that end at multiples of this
 */
record FitSequence<B>(BoundSpecification<B> bound, String key, int count, int grain, Fits<B> fits)
        implements Serializable {
    /** Spark's tasks are planned to be shorter than this, so nearly all save one file. */
    private static final Duration WAIT_IN_A_TASK = Duration.ofSeconds(20);

    /** Computes one group. */
    @FunctionalInterface
    interface Fits<B> extends Serializable {
        List<Estimate> between(PreparedSample<B> sample, int from, int to);
    }

    /** What a piece of a sequence saved, and how long its fits took. */
    record Receipt(List<CheckpointFile> files, double seconds) implements Serializable {}

    /** A key that is part of the output format. */
    static String key(BoundSpecification<?> bound, String... parts) {
        int revision = bound.estimator().revision();
        String text = bound.id() + "\n" + String.join("\n", parts) + (revision == 0 ? "" : "\nrevision " + revision);
        return HexFormat.of().toHexDigits(RandomStream.key(text));
    }

    /** A range of fits that one task computes and saves. */
    FitTask<B, Receipt> piece(CheckpointStore store, int from, int to) {
        return new FitTask<>(
                bound, sample -> run(sample, new CheckpointWriter(store, key, from, to, WAIT_IN_A_TASK), from, to));
    }

    /** A range of fits that shares its files with other tasks on the driver. */
    FitTask<B, Receipt> piece(CheckpointWriter shared, int from, int to) {
        return new FitTask<>(bound, sample -> run(sample, shared, from, to));
    }

    /** Computes one fit as a run would, from the start of its group, and saves nothing. */
    FitTask<B, Estimate> recompute(int index) {
        return new FitTask<>(
                bound,
                sample -> compute(sample, index - index % grain, index + 1).get(index % grain));
    }

    private Receipt run(PreparedSample<B> sample, CheckpointWriter writer, int from, int to) {
        List<CheckpointFile> files = new ArrayList<>();
        long spent = 0;
        for (int next = from; next < to; ) {
            int end = Math.min(to, (next / grain + 1) * grain);
            long began = System.nanoTime();
            List<Estimate> group = compute(sample, next, end);
            spent += System.nanoTime() - began;
            writer.add(next, group).ifPresent(files::add);
            next = end;
            TaskContext task = TaskContext.get();
            if (task != null && task.isInterrupted()) {
                throw new SparkJobException(new InterruptedException("the task was cancelled"));
            }
        }
        return new Receipt(files, spent / 1e9);
    }

    /** Only a statistical failure is a failed fit. Any other exception ends the run, with nothing saved for this group. */
    private List<Estimate> compute(PreparedSample<B> sample, int from, int to) {
        try {
            return fits.between(sample, from, to);
        } catch (FitException e) {
            return to - from == 1
                    ? List.of(Estimate.failed(String.valueOf(e.getMessage())))
                    : IntStream.range(from, to)
                            .mapToObj(index -> compute(sample, index, index + 1).get(0))
                            .toList();
        }
    }
}

package dev.flypaper.engine;

import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.backend.FitTask;
import dev.flypaper.engine.backend.PreparedSample;
import dev.flypaper.engine.checkpoint.CheckpointFile;
import dev.flypaper.engine.checkpoint.CheckpointStore;
import dev.flypaper.message.FitException;
import dev.flypaper.model.Estimate;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.spark.SparkJobException;
import java.io.Serializable;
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
    /** A task saves its work at least this often, whatever its size. */
    private static final long SAVE_EVERY_NANOSECONDS = 20_000_000_000L;
    /** And whenever it holds this many numbers. */
    private static final int SAVE_EVERY_VALUES = 1 << 20;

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

    FitTask<B, Receipt> piece(CheckpointStore store, int from, int to) {
        return new FitTask<>(bound, sample -> run(sample, store, from, to));
    }

    /** Computes one fit as a run would, from the start of its group, and saves nothing. */
    FitTask<B, Estimate> recompute(int index) {
        return new FitTask<>(
                bound,
                sample -> compute(sample, index - index % grain, index + 1).get(index % grain));
    }

    private Receipt run(PreparedSample<B> sample, CheckpointStore store, int from, int to) {
        List<CheckpointFile> files = new ArrayList<>();
        List<Estimate> unsaved = new ArrayList<>();
        long spent = 0;
        long began = System.nanoTime();
        for (int next = from; next < to; ) {
            int end = Math.min(to, (next / grain + 1) * grain);
            unsaved.addAll(compute(sample, next, end));
            next = end;
            long elapsed = System.nanoTime() - began;
            if (next == to
                    || elapsed > SAVE_EVERY_NANOSECONDS
                    || (long) unsaved.size() * (8 + bound.terms().size()) > SAVE_EVERY_VALUES) {
                files.add(store.save(key, next - unsaved.size(), unsaved));
                unsaved.clear();
                spent += elapsed;
                began = System.nanoTime();
            }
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

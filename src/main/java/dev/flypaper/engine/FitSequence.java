package dev.flypaper.engine;

import dev.flypaper.message.StorageException;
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
 * A numbered series of fits for one specification, each the same wherever and whenever it is computed.
 *
 * @param key names all that the fits depend on, beside the job and the data
 * @param grain fits are computed in groups that end at multiples of this
 */
record FitSequence<B>(BoundSpecification<B> binding, String key, int count, int grain, Fits<B> fits)
        implements Serializable {
    /** A task saves its work at least this often, whatever its size. */
    private static final long SAVE_EVERY_NANOSECONDS = 20_000_000_000L;
    /** And whenever it holds this many numbers. */
    private static final int SAVE_EVERY_VALUES = 1 << 20;

    /** Computes one group. */
    @FunctionalInterface
    interface Fits<B> extends Serializable {
        List<Estimate> between(PreparedSample<B> site, int from, int to);
    }

    /** What a piece of a stage saved, and how long its fits took. */
    record Report(List<CheckpointFile> files, double seconds) implements Serializable {}

    /** A key that is part of the output format. */
    static String key(BoundSpecification<?> binding, String... parts) {
        String text = binding.id() + "\n" + String.join("\n", parts);
        return HexFormat.of().toHexDigits(RandomStream.key(text));
    }

    FitTask<B, Report> piece(CheckpointStore shelf, int from, int to) {
        return new FitTask<>(binding, site -> run(site, shelf, from, to));
    }

    private Report run(PreparedSample<B> site, CheckpointStore shelf, int from, int to) {
        List<CheckpointFile> files = new ArrayList<>();
        List<Estimate> unsaved = new ArrayList<>();
        long spent = 0;
        long began = System.nanoTime();
        for (int next = from; next < to; ) {
            int end = Math.min(to, (next / grain + 1) * grain);
            unsaved.addAll(guarded(site, next, end));
            next = end;
            long elapsed = System.nanoTime() - began;
            if (next == to
                    || elapsed > SAVE_EVERY_NANOSECONDS
                    || (long) unsaved.size() * (8 + binding.terms().size()) > SAVE_EVERY_VALUES) {
                files.add(shelf.save(key, next - unsaved.size(), unsaved));
                unsaved.clear();
                spent += elapsed;
                began = System.nanoTime();
            }
            TaskContext task = TaskContext.get();
            if (task != null && task.isInterrupted()) {
                throw new SparkJobException(new InterruptedException("the task was cancelled"));
            }
        }
        return new Report(files, spent / 1e9);
    }

    /** A model that throws on one fit has failed that fit, and says how; the night's other work goes on. */
    private List<Estimate> guarded(PreparedSample<B> site, int from, int to) {
        try {
            return fits.between(site, from, to);
        } catch (SparkJobException | StorageException e) {
            throw e;
        } catch (RuntimeException e) {
            return to - from == 1
                    ? List.of(Estimate.failed("the model threw " + e))
                    : IntStream.range(from, to)
                            .mapToObj(index -> guarded(site, index, index + 1).get(0))
                            .toList();
        }
    }
}

package dev.flypaper.engine.checkpoint;

import dev.flypaper.model.Estimate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gathers the fits of one range, which may arrive in any order from any thread, and saves them in few files. */
public final class CheckpointWriter {
    /** It saves when it holds this many numbers, counting each fit's status as eight. */
    private static final int MOST_VALUES = 1 << 20;

    private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);

    private final CheckpointStore store;
    private final String key;
    private final int end;
    private final long leastWait;
    private final long began = System.nanoTime();
    private final Map<Integer, List<Estimate>> early = new HashMap<>();
    private final List<Estimate> unsaved = new ArrayList<>();
    private int next;
    private long values;
    private long lastSaved = began;

    /** The time between two files grows from {@code leastWait} to half the time that it has worked so far. */
    public CheckpointWriter(CheckpointStore store, String key, int from, int to, Duration leastWait) {
        this.store = store;
        this.key = key;
        this.leastWait = leastWait.toNanos();
        next = from;
        end = to;
    }

    /** Takes consecutive fits, and returns the file that it saved now, if any. The last of the range always saves one. */
    public synchronized Optional<CheckpointFile> add(int from, List<Estimate> fits) {
        early.put(from, fits);
        for (List<Estimate> run; (run = early.remove(next)) != null; next += run.size()) {
            unsaved.addAll(run);
            values += run.stream().mapToLong(fit -> 8 + fit.values().length).sum();
        }
        long now = System.nanoTime();
        long wait = Math.max(leastWait, Math.min(LONGEST_WAIT.toNanos(), (lastSaved - began) / 2));
        if (unsaved.isEmpty() || (next < end && values < MOST_VALUES && now - lastSaved < wait)) {
            return Optional.empty();
        }
        CheckpointFile file = store.save(key, next - unsaved.size(), unsaved);
        unsaved.clear();
        values = 0;
        lastSaved = now;
        return Optional.of(file);
    }
}

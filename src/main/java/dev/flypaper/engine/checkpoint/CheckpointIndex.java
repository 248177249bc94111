package dev.flypaper.engine.checkpoint;

import dev.flypaper.model.Estimate;
import dev.flypaper.numeric.Concat;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** The driver's record of which fits are saved. What it discards stays in the store until {@link #commit}. */
public final class CheckpointIndex {
    private final CheckpointStore store;
    private final Map<String, List<CheckpointFile>> files = new HashMap<>();

    private final Set<CheckpointFile> found;
    private final List<CheckpointFile> discarded = new ArrayList<>();

    /** The fits from one number up to another. */
    public record Gap(int from, int to) {}

    /** Opens a store, and takes over the whole checkpoints that earlier runs left there. */
    public CheckpointIndex(CheckpointStore store) {
        this.store = store;
        found = Set.copyOf(store.list());
        store.open();
        found.parallelStream()
                .filter(file -> CheckpointFile.isWhole(store.read(file)))
                .toList()
                .forEach(this::add);
    }

    public CheckpointStore store() {
        return store;
    }

    public void add(CheckpointFile file) {
        files.computeIfAbsent(file.key(), absent -> new ArrayList<>()).add(file);
    }

    public Set<String> keys() {
        return Set.copyOf(files.keySet());
    }

    /** Forgets a sequence's fits, and returns how many there were. */
    public long discard(String key) {
        long count = present(key, Integer.MAX_VALUE).stream()
                .mapToLong(SavedFits::size)
                .sum();
        discarded.addAll(sorted(key));
        files.remove(key);
        return count;
    }

    /** Forgets the fits that pass a test, saves those that shared a file with one anew, and returns how many passed. */
    public long discardIf(Predicate<Estimate> test) {
        long count = 0;
        for (CheckpointFile file : files.values().stream().flatMap(List::stream).toList()) {
            List<Estimate> fits = new SavedFits(store, List.of(file), file.from(), file.to()).toList();
            if (fits.stream().noneMatch(test)) {
                continue;
            }
            discarded.add(file);
            files.getOrDefault(file.key(), new ArrayList<>()).remove(file);
            count += fits.stream().filter(test).count();
            for (int from = 0, to = 0; to <= fits.size(); to++) {
                if (to == fits.size() || test.test(fits.get(to))) {
                    if (from < to) {
                        add(store.save(file.key(), file.from() + from, fits.subList(from, to)));
                    }
                    from = to + 1;
                }
            }
        }
        return count;
    }

    /** Removes what was discarded from the store. */
    public void commit() {
        discarded.forEach(store::delete);
        discarded.clear();
    }

    /** Removes what was saved since the store was opened. */
    public void rollBack() {
        store.list().stream().filter(file -> !found.contains(file)).forEach(store::delete);
    }

    /** The unbroken runs of saved fits among a sequence's first. */
    public List<SavedFits> present(String key, int count) {
        List<CheckpointFile> sorted = sorted(key);
        List<SavedFits> runs = new ArrayList<>();
        int from = 0;
        for (Gap gap : Concat.join(missing(key, count), List.of(new Gap(count, count)))) {
            if (from < gap.from()) {
                runs.add(new SavedFits(store, sorted, from, gap.from()));
            }
            from = gap.to();
        }
        return runs;
    }

    /** The gaps among a sequence's first fits. */
    public List<Gap> missing(String key, int count) {
        List<Gap> gaps = new ArrayList<>();
        int next = 0;
        for (CheckpointFile file : sorted(key)) {
            if (next < Math.min(count, file.from())) {
                gaps.add(new Gap(next, Math.min(count, file.from())));
            }
            next = Math.max(next, file.to());
        }
        if (next < count) {
            gaps.add(new Gap(next, count));
        }
        return gaps;
    }

    public SavedFits saved(String key, int count) {
        return new SavedFits(store, sorted(key), 0, count);
    }

    private List<CheckpointFile> sorted(String key) {
        return files.getOrDefault(key, List.of()).stream()
                .sorted(Comparator.comparingInt(CheckpointFile::from))
                .toList();
    }
}

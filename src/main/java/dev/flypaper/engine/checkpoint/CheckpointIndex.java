package dev.flypaper.engine.checkpoint;

import dev.flypaper.io.Requests;
import dev.flypaper.model.Estimate;
import dev.flypaper.numeric.Concat;
import dev.flypaper.spark.SparkTaskRunner;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The driver's record of which fits are saved. What it discards stays in the store until {@link #commit}. */
public final class CheckpointIndex {
    private static final int MOST_ON_THE_DRIVER = 8;

    private final CheckpointStore store;
    private final SparkTaskRunner runner;
    private final Map<CheckpointFile, String> unusable = new LinkedHashMap<>();
    private final Map<String, List<CheckpointFile>> files = new HashMap<>();

    private final Set<CheckpointFile> found;
    private final List<CheckpointFile> discarded = new ArrayList<>();

    /** The fits from one number up to another. */
    public record Gap(int from, int to) {}

    /** Opens a store, and takes over the checkpoints that earlier runs left there, if they are whole and can be read. */
    public CheckpointIndex(CheckpointStore store, SparkTaskRunner runner) {
        this.store = store;
        this.runner = runner;
        List<CheckpointFile> listed = store.list();
        found = Set.copyOf(listed);
        store.open();
        Iterator<String> faults = scan(listed, store::fault).iterator();
        for (CheckpointFile file : listed) {
            String fault = faults.next();
            if (fault.isEmpty()) {
                add(file);
            } else {
                unusable.put(file, fault);
            }
        }
    }

    /** Does some work on each of many checkpoints: on executors, unless they are few. */
    public <T, R> List<R> scan(List<T> checkpoints, SparkTaskRunner.Task<T, R> work) {
        if (checkpoints.size() <= MOST_ON_THE_DRIVER) {
            return checkpoints.stream().map(work::run).toList();
        }
        runner.platform().describeJobs("checking saved work");
        return runner.run(runner.deal(checkpoints, 2), work, task -> {});
    }

    /** What is wrong with each file that was passed over, if no other file holds its fits. */
    public List<String> faults() {
        return unusable.entrySet().stream()
                .filter(each -> missing(each.getKey().key(), each.getKey().to()).stream()
                        .anyMatch(gap -> gap.to() > each.getKey().from()))
                .map(Map.Entry::getValue)
                .toList();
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
    public long discardIf(SparkTaskRunner.Task<Estimate, Boolean> test) {
        List<SavedFits> all = files.values().stream()
                .flatMap(List::stream)
                .map(file -> new SavedFits(store, List.of(file), file.from(), file.to()))
                .toList();
        Iterator<Boolean> affected =
                scan(all, saved -> saved.toList().stream().anyMatch(test::run)).iterator();
        long count = 0;
        for (SavedFits saved : all) {
            if (!affected.next()) {
                continue;
            }
            CheckpointFile file = saved.files().get(0);
            List<Estimate> fits = saved.toList();
            discarded.add(file);
            files.getOrDefault(file.key(), new ArrayList<>()).remove(file);
            count += fits.stream().filter(test::run).count();
            for (int from = 0, to = 0; to <= fits.size(); to++) {
                if (to == fits.size() || test.run(fits.get(to))) {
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
        Requests.forEach(discarded, store::delete);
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

package dev.flypaper.engine.checkpoint;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The driver's record of which fits are saved. */
public final class CheckpointIndex {
    private final CheckpointStore store;
    private final Map<String, List<CheckpointFile>> files = new HashMap<>();

    /** The fits from one number up to another. */
    public record Gap(int from, int to) {}

    /** Opens a store, and takes over the whole checkpoints that earlier runs left there. */
    public CheckpointIndex(CheckpointStore store) {
        this.store = store;
        List<CheckpointFile> found = store.folder().list(store.path()).stream()
                .flatMap(name -> CheckpointFile.parse(name).stream())
                .toList();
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

package dev.flypaper.engine;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The driver's record of which fits are saved. */
final class CheckpointIndex {
    private final CheckpointStore shelf;
    private final Map<String, List<CheckpointFile>> files = new HashMap<>();

    /** The fits from one number up to another. */
    record Span(int from, int to) {
        int size() {
            return to - from;
        }
    }

    /** Opens a shelf, and takes over the whole batches that earlier runs left there. */
    CheckpointIndex(CheckpointStore shelf) {
        this.shelf = shelf;
        List<CheckpointFile> found = shelf.folder().list(shelf.path()).stream()
                .flatMap(name -> CheckpointFile.parse(name).stream())
                .toList();
        shelf.open();
        found.parallelStream()
                .filter(file -> CheckpointFile.isWhole(shelf.read(file)))
                .toList()
                .forEach(this::add);
    }

    CheckpointStore shelf() {
        return shelf;
    }

    void add(CheckpointFile file) {
        files.computeIfAbsent(file.series(), series -> new ArrayList<>()).add(file);
    }

    /** The gaps among a series' first fits. */
    List<Span> missing(String series, int count) {
        List<Span> gaps = new ArrayList<>();
        int next = 0;
        for (CheckpointFile file : sorted(series)) {
            if (next < Math.min(count, file.from())) {
                gaps.add(new Span(next, Math.min(count, file.from())));
            }
            next = Math.max(next, file.to());
        }
        if (next < count) {
            gaps.add(new Span(next, count));
        }
        return gaps;
    }

    SavedFits series(String series, int count) {
        return new SavedFits(shelf, sorted(series), 0, count);
    }

    private List<CheckpointFile> sorted(String series) {
        return files.getOrDefault(series, List.of()).stream()
                .sorted(Comparator.comparingInt(CheckpointFile::from))
                .toList();
    }
}

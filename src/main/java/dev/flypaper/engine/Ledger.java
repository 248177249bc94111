package dev.flypaper.engine;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The driver's record of which fits are saved. */
final class Ledger {
    private final Shelf shelf;
    private final Map<String, List<BatchFile>> files = new HashMap<>();

    /** The fits from one number up to another. */
    record Span(int from, int to) {
        int size() {
            return to - from;
        }
    }

    /** Opens a shelf, and takes over the whole batches that earlier runs left there. */
    Ledger(Shelf shelf) {
        this.shelf = shelf;
        List<BatchFile> found = shelf.folder().list(shelf.path()).stream()
                .flatMap(name -> BatchFile.parse(name).stream())
                .toList();
        shelf.open();
        found.parallelStream()
                .filter(file -> BatchFile.isWhole(shelf.read(file)))
                .toList()
                .forEach(this::add);
    }

    Shelf shelf() {
        return shelf;
    }

    void add(BatchFile file) {
        files.computeIfAbsent(file.series(), series -> new ArrayList<>()).add(file);
    }

    /** The gaps among a series' first fits. */
    List<Span> missing(String series, int count) {
        List<Span> gaps = new ArrayList<>();
        int next = 0;
        for (BatchFile file : sorted(series)) {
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

    Series series(String series, int count) {
        return new Series(shelf, sorted(series), 0, count);
    }

    private List<BatchFile> sorted(String series) {
        return files.getOrDefault(series, List.of()).stream()
                .sorted(Comparator.comparingInt(BatchFile::from))
                .toList();
    }
}

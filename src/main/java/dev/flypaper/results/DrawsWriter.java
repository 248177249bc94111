package dev.flypaper.results;

import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.SavedFits;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Has executors turn saved batches into the parts of the {@code replicates} and {@code draws} tables. */
final class DrawsWriter {
    private static final int VALUES_IN_A_PART = 4_000_000;
    /** Fewer values are written before a Spark job would start. */
    private static final int VALUES_ON_THE_DRIVER = 200_000;

    private DrawsWriter() {}

    /** A run of one specification's replicates. */
    private record Slice(String id, List<String> terms, SavedFits replicates) implements Serializable {
        long values() {
            return (long) terms.size() * replicates.size();
        }
    }

    private record Part(Staging staging, int number, List<Slice> slices) implements Serializable {}

    static List<Staging.File> write(PreparedJob session, Staging staging) {
        List<Slice> whole = session.studies().stream()
                .flatMap(study -> study.replicates().stream()
                        .map(series -> new Slice(
                                study.id(), study.binding().orElseThrow().terms(), series)))
                .toList();
        long values = whole.stream().mapToLong(Slice::values).sum();
        if (values < VALUES_ON_THE_DRIVER) {
            return write(new Part(staging, 0, whole));
        }
        long size = Math.max(
                VALUES_ON_THE_DRIVER,
                Math.min(VALUES_IN_A_PART, values / session.cluster().cores() + 1));
        List<List<Part>> tasks = new ArrayList<>();
        List<Slice> slices = new ArrayList<>();
        long held = size;
        for (Slice slice : whole) {
            for (SavedFits run :
                    slice.replicates().split((int) (size / slice.terms().size() + 1))) {
                if (held >= size) {
                    slices = new ArrayList<>();
                    tasks.add(List.of(new Part(staging, tasks.size(), slices)));
                    held = 0;
                }
                slices.add(new Slice(slice.id(), slice.terms(), run));
                held += (long) run.size() * slice.terms().size();
            }
        }
        return session.cluster().run(tasks, DrawsWriter::write, task -> {}).stream()
                .flatMap(List::stream)
                .toList();
    }

    private static List<Staging.File> write(Part part) {
        return List.of(
                part.staging()
                        .parquet(
                                ResultTable.REPLICATES,
                                part.number(),
                                sink -> part.slices().forEach(slice -> replicates(slice, sink.withNulls()))),
                part.staging()
                        .parquet(
                                ResultTable.DRAWS,
                                part.number(),
                                sink -> part.slices().forEach(slice -> draws(slice, sink.withNulls()))));
    }

    private static void replicates(Slice slice, RowSink sink) {
        slice.replicates()
                .visit((replicate, index) -> sink.add(
                        slice.id(),
                        index + 1,
                        replicate.status().label(),
                        replicate.message(),
                        replicate.logLikelihood(),
                        replicate.iterations()));
    }

    private static void draws(Slice slice, RowSink sink) {
        slice.replicates().visit((replicate, index) -> {
            Integer number = index + 1;
            for (int term = 0; term < slice.terms().size() && replicate.usable(); term++) {
                sink.add(slice.id(), number, slice.terms().get(term), replicate.values()[term]);
            }
        });
    }
}

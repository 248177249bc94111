package dev.flypaper.results;

import dev.flypaper.engine.Replicates;
import dev.flypaper.engine.RunResult;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.engine.summary.BootstrapSummary;
import dev.flypaper.model.Estimate;
import dev.flypaper.spark.SparkTaskRunner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Has executors turn saved replicates into the parts of the {@code replicates} and {@code draws} tables. */
record DrawsWriter(Staging staging, int part, List<Replicates> slices) implements Serializable {
    private static final int VALUES_IN_A_PART = 4_000_000;

    static List<Staging.File> write(SparkTaskRunner runner, RunResult run, Staging staging) {
        List<Replicates> whole = run.specifications().stream()
                .flatMap(result -> result.summary().stream())
                .map(BootstrapSummary::replicates)
                .toList();
        if (Replicates.areFew(whole)) {
            return new DrawsWriter(staging, 0, whole).writePart();
        }
        runner.platform().describeJobs("writing draws");
        long values = whole.stream().mapToLong(Replicates::values).sum();
        long size = Math.max(Replicates.VALUES_ON_THE_DRIVER, Math.min(VALUES_IN_A_PART, values / runner.cores() + 1));
        List<List<DrawsWriter>> tasks = new ArrayList<>();
        List<Replicates> slices = new ArrayList<>();
        long held = size;
        for (Replicates slice : whole) {
            for (SavedFits saved :
                    slice.saved().split((int) (size * slice.saved().size() / slice.values() + 1))) {
                if (held >= size) {
                    slices = new ArrayList<>();
                    tasks.add(List.of(new DrawsWriter(staging, tasks.size(), slices)));
                    held = 0;
                }
                slices.add(new Replicates(slice.full(), saved));
                held += slices.get(slices.size() - 1).values();
            }
        }
        return runner.run(tasks, DrawsWriter::writePart, task -> {}).stream()
                .flatMap(List::stream)
                .toList();
    }

    /** Both files are open at once, so that each checkpoint is read once. */
    private List<Staging.File> writePart() {
        List<Staging.File> files = new ArrayList<>();
        Staging.File outer = staging.parquet(
                ResultTable.REPLICATES,
                part,
                replicates -> files.add(
                        staging.parquet(ResultTable.DRAWS, part, draws -> addRows(replicates.withNulls(), draws))));
        return List.of(outer, files.get(0));
    }

    private void addRows(RowSink replicates, ParquetTableWriter draws) {
        for (Replicates slice : slices) {
            BoundSpecification<?> bound = slice.full().bound();
            slice.read(each -> {
                Estimate fit = each.fit();
                replicates.add(
                        bound.id(), each.number(), fit.status(), fit.message(), fit.logLikelihood(), fit.iterations());
                draws.addDraws(bound.id(), each.number(), bound.terms(), each.terms());
            });
        }
    }
}

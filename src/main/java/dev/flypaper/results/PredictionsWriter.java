package dev.flypaper.results;

import dev.flypaper.engine.FullSampleFit;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.RunResult;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.backend.ExecutionBackend;
import dev.flypaper.engine.backend.FitTask;
import dev.flypaper.engine.backend.PreparedSample;
import dev.flypaper.model.Predictor;
import dev.flypaper.numeric.Concat;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Has executors write the {@code predictions} table, a part for each block of each specification's rows. */
record PredictionsWriter<B>(Staging staging, FullSampleFit<B> full) implements Serializable {
    /** Broadcast rows are cut into blocks of at most this many. */
    private static final int ROWS_IN_A_PART = 100_000;

    static List<Staging.File> write(PreparedJob job, RunResult run, Staging staging) {
        job.runner().platform().describeJobs("writing predictions");
        List<PredictionsWriter<?>> writers = run.specifications().stream()
                .flatMap(each -> each.fitted().fit().stream())
                .<PredictionsWriter<?>>map(full -> new PredictionsWriter<>(staging, full))
                .toList();
        ExecutionBackend backend = job.backend();
        List<Staging.File> parts = backend.runsOnDriver()
                ? writers.stream()
                        .flatMap(writer -> writer.writePartitioned(backend).stream())
                        .toList()
                : backend.run(
                        job.runner()
                                .deal(
                                        writers.stream()
                                                .flatMap(PredictionsWriter::tasks)
                                                .toList(),
                                        4),
                        task -> {});
        List<Staging.File> some =
                parts.isEmpty() ? List.of(staging.parquet(ResultTable.PREDICTIONS, 0, sink -> {})) : parts;
        return IntStream.range(0, some.size())
                .mapToObj(part ->
                        new Staging.File(some.get(part).staged(), Staging.partName(ResultTable.PREDICTIONS, part)))
                .toList();
    }

    private List<Staging.File> writePartitioned(ExecutionBackend backend) {
        BoundSpecification<B> bound = full.bound();
        FitTask<?, Predictor> task = new FitTask<>(bound, this::predictor);
        Predictor predictor = backend.run(List.of(List.of(task)), group -> {}).get(0);
        return backend.frames(bound.table(), bound.selection())
                .reduce(frame -> List.of(writePart(predictor, frame)), (some, more) -> Concat.join(some, more));
    }

    private Stream<FitTask<?, Staging.File>> tasks() {
        int rows = (int) full.bound().selection().schema().rows();
        return IntStream.iterate(0, from -> from < rows, from -> from + ROWS_IN_A_PART)
                .mapToObj(from -> new FitTask<B, Staging.File>(
                        full.bound(),
                        sample -> writePart(
                                predictor(sample),
                                sample.frame()
                                        .orElseThrow()
                                        .select(IntStream.range(from, Math.min(rows, from + ROWS_IN_A_PART))
                                                .toArray()))));
    }

    private Predictor predictor(PreparedSample<B> sample) {
        return full.bound().estimator().predictor(sample.rows(), full.fit().estimate());
    }

    private Staging.File writePart(Predictor predictor, ModelFrame frame) {
        Map<String, double[]> terms = new LinkedHashMap<>();
        if (full.densities() != null) {
            terms.put("log_density", full.logDensities(frame));
        }
        terms.putAll(predictor.predict(frame));
        return staging.parquet(ResultTable.PREDICTIONS, 0, sink -> {
            for (int i = 0; i < frame.size(); i++) {
                for (Map.Entry<String, double[]> term : terms.entrySet()) {
                    double value = term.getValue()[i];
                    sink.add(
                            full.bound().id(),
                            frame.rowNumbers()[i],
                            term.getKey(),
                            Double.isNaN(value) ? null : value);
                }
            }
        });
    }
}

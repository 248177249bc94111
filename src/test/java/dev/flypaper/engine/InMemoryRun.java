package dev.flypaper.engine;

import dev.flypaper.TestSpark;
import dev.flypaper.data.DataSource;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.backend.FitTask;
import dev.flypaper.engine.summary.InMemorySummary;
import dev.flypaper.job.Job;
import dev.flypaper.job.JobText;
import dev.flypaper.model.Models;
import dev.flypaper.results.RunTables;
import dev.flypaper.results.Tables;
import dev.flypaper.spark.SparkProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A run of a job through the product's own phases, on this thread and with no output folder. */
public final class InMemoryRun {
    private InMemoryRun() {}

    /** One specification's result, with its replicates. */
    public record Fitted(SpecificationResult result, List<Replicates.Replicate> replicates) {
        public FullSampleFit<?> full() {
            return result.full();
        }

        public int place(String term) {
            return full().bound().terms().indexOf(term);
        }

        public double estimate(String term) {
            return full().estimate().values()[place(term)];
        }
    }

    /** Its small tables, without the ranking. It throws if the job is refused or a sample cannot be fitted. */
    public static Tables of(String hocon) {
        return new RunTables(
                new RunResult(fit(hocon).stream().map(Fitted::result).toList(), List.of(), List.of(), 0));
    }

    public static List<Fitted> fit(String hocon) {
        Job job = Job.read(new JobText("", "/", hocon, List.of(), name -> ""), Models::read);
        SparkProvider provider = TestSpark.runner().platform();
        try (PreparedJob prepared = PreparedJob.open(provider, job, options -> DataSource.read(provider, options))) {
            List<FitTask<?, Fitted>> tasks = IntStream.range(0, prepared.bound().size())
                    .<FitTask<?, Fitted>>mapToObj(k -> task(
                            prepared.specifications().get(k), prepared.bound().get(k)))
                    .toList();
            return prepared.backend().run(List.of(tasks), group -> {});
        }
    }

    private static <B> FitTask<B, Fitted> task(PreparedSpecification specification, BoundSpecification<B> bound) {
        return new FitTask<>(bound, sample -> {
            FullSampleFit<B> full = FullSampleFit.of(bound, sample, null);
            FitSequence<B> sequence = Replicates.sequence(full, false);
            List<Replicates.Replicate> replicates = new ArrayList<>();
            for (int from = 0; from < sequence.count(); from += sequence.grain()) {
                sequence.fits()
                        .between(sample, from, Math.min(sequence.count(), from + sequence.grain()))
                        .forEach(fit -> replicates.add(Replicates.unpack(full, fit, replicates.size())));
            }
            FittedSpecification fitted =
                    new FittedSpecification(specification, Optional.empty(), Optional.of(full), Optional.empty());
            return new Fitted(
                    SpecificationResult.of(
                            new ProfiledSpecification(fitted, List.of()),
                            Optional.of(replicates)
                                    .filter(all -> !all.isEmpty())
                                    .map(all -> InMemorySummary.of(full, all))),
                    replicates);
        });
    }
}

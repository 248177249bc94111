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

/** A run of a job's one specification through the product's own phases, on this thread and with no output folder. */
public final class InMemoryRun {
    private InMemoryRun() {}

    /** Its small tables. It throws if the job is refused or the sample cannot be fitted. */
    public static Tables of(String hocon) {
        Job job = Job.read(new JobText("", "/", hocon, List.of(), name -> ""), Models::read);
        SparkProvider provider = TestSpark.runner().platform();
        try (PreparedJob prepared = PreparedJob.open(provider, job, options -> DataSource.read(provider, options))) {
            PreparedSpecification specification = prepared.specifications().get(0);
            FitTask<?, SpecificationResult> task =
                    task(specification, prepared.bound().get(0));
            return new RunTables(new RunResult(
                    prepared.backend().run(List.of(List.of(task)), group -> {}), List.of(), List.of(), 0));
        }
    }

    private static <B> FitTask<B, SpecificationResult> task(
            PreparedSpecification specification, BoundSpecification<B> bound) {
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
            return SpecificationResult.of(
                    new ProfiledSpecification(fitted, List.of()),
                    Optional.of(replicates).filter(all -> !all.isEmpty()).map(all -> InMemorySummary.of(full, all)));
        });
    }
}

package dev.flypaper.bench;

import dev.flypaper.TestSpark;
import dev.flypaper.data.DataSource;
import dev.flypaper.engine.PreparedJob;
import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.io.Locations;
import dev.flypaper.job.Job;
import dev.flypaper.job.JobText;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Estimator;
import dev.flypaper.model.Fit;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.Models;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.StartOptions;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import dev.flypaper.spark.SparkProvider;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/**
 * How often a replicate ends more than 0.1 in log-likelihood below the best of 200 Sobol starts on the same resample.
 * Arguments: job files, and KEY=VALUE to override their keys. It studies the replicates that each job would draw.
 */
public final class MissRateStudy {
    private static final double MISS = 0.1;
    private static final StartOptions THOROUGH = new StartOptions(Map.of(), 200, 1);

    private MissRateStudy() {}

    public static void main(String[] arguments) {
        List<String> overrides =
                Arrays.stream(arguments).filter(each -> each.contains("=")).toList();
        SparkSession spark = TestSpark.session();
        Configuration hadoop = spark.sparkContext().hadoopConfiguration();
        for (String file : arguments) {
            if (!overrides.contains(file)) {
                Job job = Job.read(
                        JobText.load(file, overrides, name -> Locations.readText(name, () -> hadoop)), Models::read);
                try (PreparedJob session = PreparedJob.open(
                        SparkProvider.of(spark), job, options -> DataSource.read(SparkProvider.of(spark), options))) {
                    for (BoundSpecification<?> bound : session.bound()) {
                        System.out.println(file + " " + bound.id() + ": " + study(session, bound));
                    }
                }
            }
        }
        spark.stop();
    }

    private static <B> String study(PreparedJob session, BoundSpecification<B> binding) {
        List<ModelFrame> frames = new ArrayList<>();
        session.visit(binding, frames::add);
        if (frames.size() != 1 || !(binding.estimator() instanceof MaximumLikelihood<B> estimator)) {
            throw new IllegalArgumentException("the study needs a likelihood model whose rows are broadcast");
        }
        B block = estimator.prepare(frames.get(0));
        Fit<B> fit = session.onSample(binding, Estimator::fit);
        MaximumLikelihood<B> thorough = estimator.searching(THOROUGH);
        List<double[]> starts = IntStream.range(0, thorough.startCount())
                .mapToObj(thorough::start)
                .toList();
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        long replicates = binding.bootstrap().replicates();
        int lower = 0;
        int higher = 0;
        int failed = 0;
        int boundary = 0;
        long nanoseconds = 0;
        for (long replicate = 1; replicate <= replicates; replicate++) {
            List<Weights> weights = new ArrayList<>();
            session.visitResample(binding, replicate, (rows, values) -> weights.add(Weights.counts(values)));
            nanoseconds -= clock.getCurrentThreadCpuTime();
            Estimate estimate = fit.refit(Resamples.of(block, weights)).get(0);
            nanoseconds += clock.getCurrentThreadCpuTime();
            double best = starts.stream()
                    .map(start -> thorough.climb(WeightedSample.of(block, weights.get(0)), start))
                    .filter(Estimate::usable)
                    .mapToDouble(Estimate::logLikelihood)
                    .max()
                    .orElse(Double.NEGATIVE_INFINITY);
            lower += estimate.logLikelihood() < best - MISS ? 1 : 0;
            higher += estimate.logLikelihood() > best + MISS ? 1 : 0;
            failed += estimate.usable() ? 0 : 1;
            boundary += estimate.status() == FitStatus.BOUNDARY ? 1 : 0;
        }
        return String.format(
                Locale.ROOT,
                "of %d replicates, %d lower, %d higher, %d failed, %d on a boundary; %.1f CPU ms each",
                replicates,
                lower,
                higher,
                failed,
                boundary,
                nanoseconds / 1e6 / replicates);
    }
}

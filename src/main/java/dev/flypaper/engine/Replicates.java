package dev.flypaper.engine;

import dev.flypaper.inference.AnalyticErrors;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Fit;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.TestResult;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Computes a specification's replicates. Each saves its terms, then its statistics under the null, and then each
 * term's robust error if intervals are studentized.
 */
record Replicates<B>(BoundSpecification<B> binding, Fit<B> fit) implements FitSequence.Fits<B> {
    /** Partitioned rows batch a pass across threads instead, which serves every step of a fit and not only its first. */
    FitSequence<B> stage(boolean partitioned) {
        BootstrapOptions bootstrap = binding.bootstrap();
        String key =
                FitSequence.key(binding, "replicates", String.join("\n", binding.terms()), String.valueOf(width()));
        return new FitSequence<>(
                binding,
                key,
                bootstrap.replicates(),
                partitioned || bootstrap.scheme().redraws() ? 1 : fit.batchSize(),
                this);
    }

    static List<TestResult> bootstrapped(Diagnostics diagnostics) {
        return diagnostics.tests().stream().filter(TestResult::bootstrapped).toList();
    }

    @Override
    public List<Estimate> between(PreparedSample<B> site, int from, int to) {
        Resamples<B> resamples =
                binding.bootstrap().scheme().redraws() ? site.redrawn(fit, to) : site.resamples(from, to);
        List<Estimate> estimates = fit.refit(resamples);
        return IntStream.range(0, estimates.size())
                .mapToObj(k -> complete(estimates.get(k), () -> resamples.get(k), site, from + k + 1))
                .toList();
    }

    private Estimate complete(
            Estimate estimate, Supplier<WeightedSample<B>> rows, PreparedSample<B> site, int replicate) {
        if (!estimate.usable()) {
            return estimate;
        }
        double[] terms = binding.derivation().extend(estimate.values());
        double[] saved = Arrays.copyOf(terms, width());
        int statistics = bootstrapped(fit.diagnostics()).size();
        double[] underNull =
                statistics > 0 && flipsForTests() ? flipped(site, replicate, statistics) : estimate.values();
        System.arraycopy(underNull, underNull.length - statistics, saved, terms.length, statistics);
        if (isStudentized()) {
            WeightedSample<B> resample = rows.get();
            double[] errors = AnalyticErrors.robust(
                    binding.derivation().extend(fit.linearize(resample, estimate), terms), resample);
            System.arraycopy(errors, 0, saved, terms.length + statistics, errors.length);
        }
        return estimate.withValues(saved);
    }

    /** Resampled clusters reject a true null up to twice too often, and flipped ones do not. Flipping needs all the rows. */
    private boolean flipsForTests() {
        return binding.bootstrap().scheme() == ResamplingScheme.PAIRS
                && binding.sampling().counts() == null;
    }

    private double[] flipped(PreparedSample<B> site, int replicate, int statistics) {
        Estimate wild = fit.refit(site.redrawn(fit, replicate)).get(0);
        return wild.usable() ? wild.values() : Matrices.filled(statistics, Double.NaN);
    }

    private boolean isStudentized() {
        return binding.bootstrap().intervals().contains(IntervalType.STUDENTIZED);
    }

    private int width() {
        return binding.terms().size() * (isStudentized() ? 2 : 1)
                + bootstrapped(fit.diagnostics()).size();
    }
}

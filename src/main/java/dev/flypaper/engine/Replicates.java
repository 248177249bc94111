package dev.flypaper.engine;

import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.backend.PreparedSample;
import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.inference.AnalyticErrors;
import dev.flypaper.inference.Averaged;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Fit;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/** A run of a specification's saved replicates.  */
public record Replicates(FullSampleFit<?> full, SavedFits saved) implements Serializable {
    public static final int VALUES_ON_THE_DRIVER = 200_000;
    private static final int FILES_ON_THE_DRIVER = 32;

    /**
     * A replicate's values, which are saved end to end. All are empty if it failed.
     *
     * @param statistics of the {@link FullSampleFit#bootstrappedTests}, under their nulls
     * @param robustErrors of the terms, if intervals are studentized
     */
    public record Replicate(int number, Estimate fit, double[] terms, double[] statistics, double[] robustErrors) {}

    /** How many draws they hold, unless some failed. */
    public long values() {
        return (long) full.bound().terms().size() * saved.size();
    }

    /** Whether the driver would be done with them before a Spark job had started. */
    public static boolean areFew(List<Replicates> all) {
        return all.stream().mapToLong(Replicates::values).sum() < VALUES_ON_THE_DRIVER
                && all.stream().mapToInt(each -> each.saved().files().size()).sum() <= FILES_ON_THE_DRIVER;
    }

    /** Visits them in order. */
    public void read(Consumer<Replicate> visitor) {
        saved.visit((fit, index) -> visitor.accept(unpack(full, fit, index)));
    }

    static Replicate unpack(FullSampleFit<?> full, Estimate fit, int index) {
        return unpack(
                fit,
                index,
                full.bound().terms().size(),
                full.bootstrappedTests().size());
    }

    static Replicate unpack(Estimate fit, int index, int terms, int tests) {
        int errors = terms + tests;
        double[] all = fit.values();
        BiFunction<Integer, Integer, double[]> part =
                (from, to) -> fit.usable() ? Arrays.copyOfRange(all, from, to) : all;
        return new Replicate(
                index + 1, fit, part.apply(0, terms), part.apply(terms, errors), part.apply(errors, all.length));
    }

    /** Partitioned rows batch a pass across threads instead, which serves every step of a fit and not only its first. */
    static <B> FitSequence<B> sequence(FullSampleFit<B> full, boolean partitioned) {
        BoundSpecification<B> bound = full.bound();
        BootstrapOptions bootstrap = bound.bootstrap();
        String key = ReplicateLayout.of(bound).key(full);
        int grain = partitioned || bootstrap.scheme().redraws()
                ? 1
                : Math.min(full.fit().refitter().batchSize(), mostTogether(bound));
        return new FitSequence<>(
                bound, key, bootstrap.replicates(), grain, (sample, from, to) -> compute(full, sample, from, to));
    }

    /** The weights of a group are held at once. Beyond eight replicates, they are two million at most, or as many as the design has values. */
    private static int mostTogether(BoundSpecification<?> bound) {
        long affordable = (1 << 21) / Math.max(1, bound.selection().schema().rows());
        return (int) Long.highestOneBit(
                Math.max(8, Math.max(affordable, bound.estimator().parameterCount())));
    }

    private static <B> List<Estimate> compute(FullSampleFit<B> full, PreparedSample<B> sample, int from, int to) {
        BoundSpecification<B> bound = full.bound();
        Resamples<Averaged<B>> averaged =
                sample.averagedResamples(bound.bootstrap().scheme(), full.fit(), from, to);
        Resamples<B> resamples = averaged.map(Averaged::block);
        List<Estimate> estimates = new ArrayList<>(full.fit().refit(resamples));
        for (int k = 0; k < estimates.size(); k++) {
            Estimate estimate = estimates.get(k);
            if (estimate.usable()) {
                WeightedSample<Averaged<B>> rows = averaged.get(k);
                double[] terms = bound.extend(estimate, rows);
                double[] errors = {};
                if (bound.isStudentized()) {
                    errors = AnalyticErrors.robust(
                            bound.extend(full.fit().linearize(resamples.get(k), estimate), rows, terms), rows);
                }
                double[] statistics = statistics(full, estimate, sample, from + k);
                estimates.set(k, estimate.withValues(Concat.join(terms, statistics, errors)));
            }
        }
        return estimates;
    }

    /** They end a refit's values. */
    private static <B> double[] statistics(FullSampleFit<B> full, Estimate own, PreparedSample<B> sample, int index) {
        int count = full.bootstrappedTests().size();
        Fit<B> fit = full.fit();
        Estimate refit = count > 0 && full.flipsForTests()
                ? fit.refit(sample.resamples(ResamplingScheme.WILD, fit, index, index + 1))
                        .get(0)
                : own;
        double[] values = refit.usable() ? refit.values() : Matrices.filled(count, Double.NaN);
        return Arrays.copyOfRange(values, values.length - count, values.length);
    }
}

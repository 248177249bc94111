package dev.flypaper.engine;

import dev.flypaper.inference.intervals.Draws;
import dev.flypaper.inference.intervals.IntervalCalculator;
import dev.flypaper.inference.intervals.TermSummary;
import dev.flypaper.job.BootstrapOptions;
import dev.flypaper.spark.SparkTaskRunner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns saved replicates into errors and intervals on executors, a few terms at a time, so that no JVM holds them all. */
final class Summarizer {
    private static final int VALUES_IN_A_TASK = 4_000_000;

    /** Histograms are kept for this many specifications, and for this many terms of each. */
    private static final int DRAWN_SPECIFICATIONS = 24;

    private static final int DRAWN_TERMS = 200;

    private Summarizer() {}

    /** Some terms of one specification. The part with the first term makes the statistics of the whole too. */
    private record TermRange(Replicates replicates, int from, int to, boolean drawn) implements Serializable {}

    private record Summaries(@Nullable ReplicateStatistics statistics, List<TermSummary> terms)
            implements Serializable {}

    /** The summaries, by the ids of their specifications. */
    static Map<String, BootstrapSummary> summarize(SparkTaskRunner runner, List<Replicates> all) {
        List<TermRange> parts = new ArrayList<>();
        for (int k = 0; k < all.size(); k++) {
            int terms = all.get(k).full().bound().terms().size();
            int step = Math.max(1, VALUES_IN_A_TASK / all.get(k).saved().size());
            for (int from = 0; from < terms; from += step) {
                parts.add(new TermRange(all.get(k), from, Math.min(terms, from + step), k < DRAWN_SPECIFICATIONS));
            }
        }
        List<Summaries> results = all.stream().mapToLong(Replicates::values).sum() < Replicates.VALUES_ON_THE_DRIVER
                ? parts.stream().map(Summarizer::run).toList()
                : runner.run(runner.deal(parts, 4), Summarizer::run, task -> {});
        Map<String, BootstrapSummary> summaries = new HashMap<>();
        List<TermSummary> terms = new ArrayList<>();
        for (int k = 0; k < parts.size(); k++) {
            Replicates replicates = parts.get(k).replicates();
            ReplicateStatistics statistics = results.get(k).statistics();
            if (statistics != null) {
                terms = new ArrayList<>();
                summaries.put(replicates.full().bound().id(), new BootstrapSummary(replicates, statistics, terms));
            }
            terms.addAll(results.get(k).terms());
        }
        return summaries;
    }

    private static Summaries run(TermRange part) {
        FullSampleFit<?> full = part.replicates().full();
        BootstrapOptions bootstrap = full.bound().bootstrap();
        boolean studentized = bootstrap.isStudentized();
        int count = part.replicates().saved().size();
        double[][] values = new double[part.to() - part.from()][count];
        double[][] pivots = new double[values.length][studentized ? count : 0];
        double[] estimates = full.estimate().values();
        int[] usable = new int[1];
        part.replicates().read(replicate -> {
            for (int term = part.from(); term < part.to() && replicate.fit().usable(); term++) {
                double value = replicate.terms()[term];
                values[term - part.from()][usable[0]] = value;
                if (studentized) {
                    pivots[term - part.from()][usable[0]] =
                            (value - estimates[term]) / replicate.robustErrors()[term];
                }
            }
            usable[0] += replicate.fit().usable() ? 1 : 0;
        });
        List<TermSummary> terms = new ArrayList<>();
        for (int term = part.from(); term < part.to(); term++) {
            double[] draws = Arrays.copyOf(values[term - part.from()], usable[0]);
            IntervalCalculator intervals = new IntervalCalculator(
                    estimates[term],
                    full.errors().robust()[term],
                    full.errors().acceleration()[term],
                    new Draws(draws),
                    new Draws(Arrays.copyOf(pivots[term - part.from()], studentized ? usable[0] : 0)));
            boolean drawn = part.drawn() && term < DRAWN_TERMS;
            terms.add(TermSummary.of(intervals, draws, bootstrap.intervals(), bootstrap.level(), drawn));
        }
        return new Summaries(part.from() > 0 ? null : ReplicateStatistics.of(part.replicates()), terms);
    }
}

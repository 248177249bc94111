package dev.flypaper.engine;

import dev.flypaper.inference.intervals.Draws;
import dev.flypaper.inference.intervals.IntervalCalculator;
import dev.flypaper.inference.intervals.IntervalType;
import dev.flypaper.inference.intervals.TermSummary;
import dev.flypaper.model.TestResult;
import dev.flypaper.spark.SparkTaskRunner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** Turns saved replicates into errors and intervals on executors, a few terms at a time, so that no JVM holds them all. */
final class Summarizer {
    private static final int VALUES_IN_A_TASK = 4_000_000;
    /** Less work than this is done before a Spark job would start. */
    private static final int VALUES_ON_THE_DRIVER = 200_000;
    /** Histograms are kept for this many specifications, and for this many terms of each. */
    private static final int DRAWN_SPECIFICATIONS = 24;

    private static final int DRAWN_TERMS = 200;

    private Summarizer() {}

    /** Some terms of one specification. The part with the first term makes the tally too. */
    private record Part(FullSampleFit<?> solution, SavedFits replicates, int from, int to, boolean drawn)
            implements Serializable {}

    private record Result(List<ReplicateStatistics> tally, List<TermSummary> terms) implements Serializable {}

    static void summarize(SparkTaskRunner cluster, List<SpecificationState> studies) {
        List<Part> parts = new ArrayList<>();
        for (int k = 0; k < studies.size(); k++) {
            FullSampleFit<?> solution = studies.get(k).solution().orElseThrow();
            SavedFits replicates = studies.get(k).replicates().orElseThrow();
            int terms = solution.binding().terms().size();
            int step = Math.max(1, VALUES_IN_A_TASK / replicates.size());
            for (int from = 0; from < terms; from += step) {
                parts.add(new Part(solution, replicates, from, Math.min(terms, from + step), k < DRAWN_SPECIFICATIONS));
            }
        }
        long values = parts.stream()
                .mapToLong(part -> (long) part.replicates().size() * (part.to() - part.from()))
                .sum();
        Iterator<Result> results = (values < VALUES_ON_THE_DRIVER
                        ? parts.stream().map(Summarizer::run).toList()
                        : cluster.run(cluster.deal(parts, 4), Summarizer::run, task -> {}))
                .iterator();
        for (SpecificationState study : studies) {
            Result first = results.next();
            List<TermSummary> terms = new ArrayList<>(first.terms());
            while (terms.size() < study.binding().orElseThrow().terms().size()) {
                terms.addAll(results.next().terms());
            }
            study.summarized(new BootstrapSummary(first.tally().get(0), terms));
        }
    }

    private static Result run(Part part) {
        FullSampleFit<?> solution = part.solution();
        BoundSpecification<?> binding = solution.binding();
        List<TestResult> tests = Replicates.bootstrapped(solution.fit().diagnostics());
        int errorsAt = binding.terms().size() + tests.size();
        int count = part.to() - part.from();
        boolean studentized = binding.bootstrap().intervals().contains(IntervalType.STUDENTIZED);
        double[][] values = new double[count][part.replicates().size()];
        double[][] pivots = new double[count][studentized ? part.replicates().size() : 0];
        double[] estimates = solution.estimate().values();
        int[] usable = new int[1];
        part.replicates().visit((replicate, index) -> {
            for (int term = part.from(); term < part.to() && replicate.usable(); term++) {
                values[term - part.from()][usable[0]] = replicate.values()[term];
                if (studentized) {
                    pivots[term - part.from()][usable[0]] = (replicate.values()[term] - estimates[term])
                            / replicate.values()[errorsAt + term];
                }
            }
            usable[0] += replicate.usable() ? 1 : 0;
        });
        List<TermSummary> terms = new ArrayList<>();
        for (int term = part.from(); term < part.to(); term++) {
            double[] draws = Arrays.copyOf(values[term - part.from()], usable[0]);
            IntervalCalculator intervals = new IntervalCalculator(
                    estimates[term],
                    solution.errors().robust()[term],
                    solution.errors().acceleration()[term],
                    new Draws(draws),
                    new Draws(Arrays.copyOf(pivots[term - part.from()], studentized ? usable[0] : 0)));
            terms.add(TermSummary.of(
                    intervals,
                    draws,
                    binding.bootstrap().intervals(),
                    binding.bootstrap().level(),
                    part.drawn() && term < DRAWN_TERMS));
        }
        List<ReplicateStatistics> tally = part.from() > 0
                ? List.of()
                : List.of(ReplicateStatistics.of(
                        part.replicates(),
                        binding.terms().size(),
                        binding.estimator().parameterCount(),
                        tests));
        return new Result(tally, terms);
    }
}

package dev.flypaper.engine.summary;

import dev.flypaper.engine.Replicates;
import dev.flypaper.inference.intervals.Draws;
import dev.flypaper.inference.intervals.TermSummary;
import dev.flypaper.spark.SparkTaskRunner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Turns saved replicates into errors and intervals, on executors unless they are few. */
public final class Summarizer {
    /** A task holds a slice of replicates with at most this many values, and no more replicates than the second. */
    private static final int VALUES_IN_A_SLICE = 1 << 21;

    private static final int LONGEST_SLICE = 1 << 18;

    /** Histograms are kept for this many specifications, and for this many terms of each. */
    private static final int DRAWN_SPECIFICATIONS = 24;

    private static final int DRAWN_TERMS = 200;

    private Summarizer() {}

    private record Input(Replicates replicates, TermSummarizer summarizer) implements Serializable {}

    record Output(ReplicateStatistics statistics, List<TermSummary> terms) implements Serializable {}

    /** The summaries, by the ids of their specifications. */
    public static Map<String, BootstrapSummary> summarize(SparkTaskRunner runner, List<Replicates> all) {
        return summarize(
                runner,
                all,
                each -> Math.max(
                        1,
                        Math.min(
                                LONGEST_SLICE,
                                VALUES_IN_A_SLICE / each.full().bound().terms().size())));
    }

    static Map<String, BootstrapSummary> summarize(
            SparkTaskRunner runner, List<Replicates> all, ToIntFunction<Replicates> sliceLength) {
        runner.platform().describeJobs("summarizing replicates");
        List<Input> small = new ArrayList<>();
        List<Input> large = new ArrayList<>();
        for (int k = 0; k < all.size(); k++) {
            Replicates each = all.get(k);
            (each.saved().size() <= sliceLength.applyAsInt(each) ? small : large)
                    .add(new Input(each, TermSummarizer.of(each.full(), k < DRAWN_SPECIFICATIONS ? DRAWN_TERMS : 0)));
        }
        List<BootstrapSummary> summaries = new ArrayList<>(
                new ShuffledSummary(large.stream().map(Input::summarizer).toList())
                        .of(runner, large.stream().map(Input::replicates).toList(), sliceLength));
        Iterator<Output> outputs = (Replicates.areFew(
                                small.stream().map(Input::replicates).toList())
                        ? small.stream().map(Summarizer::inMemory).toList()
                        : runner.run(runner.deal(small, 4), Summarizer::inMemory, task -> {}))
                .iterator();
        for (Input input : small) {
            Output output = outputs.next();
            summaries.add(new BootstrapSummary(input.replicates(), output.statistics(), output.terms()));
        }
        return summaries.stream()
                .collect(Collectors.toMap(
                        each -> each.replicates().full().bound().id(), each -> each));
    }

    private static Output inMemory(Input input) {
        return summarize(DrawColumns.read(input.replicates()), input.summarizer());
    }

    static Output summarize(DrawColumns columns, TermSummarizer summarizer) {
        List<TermSummary> terms = IntStream.range(0, columns.values().length)
                .mapToObj(term -> summarizer.summarize(
                        term,
                        columns.tally().usable(),
                        new Draws(columns.values()[term]),
                        new Draws(columns.pivots()[term])))
                .toList();
        return new Output(columns.tally().statistics(), terms);
    }
}

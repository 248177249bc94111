package dev.flypaper.engine.summary;

import dev.flypaper.engine.Replicates;
import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.inference.intervals.Draws;
import dev.flypaper.inference.intervals.TermSummary;
import dev.flypaper.spark.Shuffles;
import dev.flypaper.spark.SparkTaskRunner;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * Summarizes specifications whose draws no task can hold. One task for each slice of replicates turns it into columns,
 * a shuffle brings each term's columns together, and the task that receives them finds exact quantiles on its disk.
 *
 * @param summarizers one for each specification
 */
record ShuffledSummary(List<TermSummarizer> summarizers) implements Serializable {
    /** Stands in the place of a term, for the statistics of the whole. */
    private static final int TALLY = -1;

    private static final int TASKS_PER_CORE = 4;

    private record Slice(int specification, int number, Replicates replicates) implements Serializable {}

    private record Key(int specification, int term) implements Serializable {}

    /** One slice's draws and pivots of one term, or else its tally. */
    private record Share(
            Key key,
            int slice,
            double[] values,
            double[] pivots,
            @Nullable ReplicateTally tally) implements Serializable {}

    private record SpilledShare(int usable, Draws.Part values, Draws.Part pivots) {}

    private record Summaries(Map<Key, TermSummary> terms, Map<Key, ReplicateStatistics> statistics)
            implements Serializable {}

    /** A summary for each specification, in order. */
    List<BootstrapSummary> of(SparkTaskRunner runner, List<Replicates> all, ToIntFunction<Replicates> sliceLength) {
        if (all.isEmpty()) {
            return List.of();
        }
        List<Slice> slices = new ArrayList<>();
        int[] firstKeys = new int[all.size() + 1];
        for (int k = 0; k < all.size(); k++) {
            Replicates whole = all.get(k);
            for (SavedFits part : whole.saved().split(sliceLength.applyAsInt(whole))) {
                slices.add(new Slice(k, slices.size(), new Replicates(whole.full(), part)));
            }
            firstKeys[k + 1] = firstKeys[k] + 1 + whole.full().bound().terms().size();
        }
        int tasks = Math.min(firstKeys[all.size()], Math.max(16, TASKS_PER_CORE * runner.cores()));
        JavaRDD<Summaries> reduced = Shuffles.partitionBy(
                        runner.parallelize(slices).flatMap(slice -> shares(slice.open())),
                        tasks,
                        share -> (firstKeys[share.key().specification()]
                                        + 1
                                        + share.key().term())
                                % tasks)
                .mapPartitions(shares -> List.of(summarize(shares)).iterator());
        Map<Key, TermSummary> terms = new HashMap<>();
        Map<Key, ReplicateStatistics> statistics = new HashMap<>();
        for (Summaries each : SparkTaskRunner.collect(reduced, summaries -> summaries)) {
            terms.putAll(each.terms());
            statistics.putAll(each.statistics());
        }
        return IntStream.range(0, all.size())
                .mapToObj(k -> new BootstrapSummary(
                        all.get(k),
                        Objects.requireNonNull(statistics.get(new Key(k, TALLY))),
                        IntStream.range(0, all.get(k).full().bound().terms().size())
                                .mapToObj(term -> terms.get(new Key(k, term)))
                                .toList()))
                .toList();
    }

    private static Iterator<Share> shares(Slice slice) {
        DrawColumns columns = DrawColumns.read(slice.replicates());
        double[] none = {};
        List<Share> shares = new ArrayList<>();
        shares.add(new Share(new Key(slice.specification(), TALLY), slice.number(), none, none, columns.tally()));
        for (int term = 0; term < columns.values().length; term++) {
            shares.add(new Share(
                    new Key(slice.specification(), term),
                    slice.number(),
                    columns.values()[term],
                    columns.pivots()[term],
                    null));
        }
        return shares.iterator();
    }

    /** Shares arrive in any order, and are used in the order of their slices, so that every run gives the same bits. */
    private Summaries summarize(Iterator<Share> shares) {
        Map<Key, SortedMap<Integer, SpilledShare>> columns = new HashMap<>();
        Map<Key, SortedMap<Integer, Supplier<ReplicateTally>>> tallies = new HashMap<>();
        Summaries summaries = new Summaries(new HashMap<>(), new HashMap<>());
        try (SpillFile file = new SpillFile()) {
            shares.forEachRemaining(share -> {
                ReplicateTally tally = share.tally();
                if (tally != null) {
                    tallies.computeIfAbsent(share.key(), key -> new TreeMap<>())
                            .put(share.slice(), file.spill(tally, ReplicateTally.class));
                } else {
                    columns.computeIfAbsent(share.key(), key -> new TreeMap<>())
                            .put(
                                    share.slice(),
                                    new SpilledShare(
                                            share.values().length,
                                            file.spill(share.values()),
                                            file.spill(share.pivots())));
                }
            });
            tallies.forEach((key, slices) -> summaries
                    .statistics()
                    .put(
                            key,
                            slices.values().stream()
                                    .map(Supplier::get)
                                    .reduce(ReplicateTally::plus)
                                    .orElseThrow()
                                    .statistics()));
            columns.forEach((key, slices) -> summaries.terms().put(key, summarize(key, slices.values())));
        }
        return summaries;
    }

    private TermSummary summarize(Key key, Collection<SpilledShare> slices) {
        return summarizers
                .get(key.specification())
                .summarize(
                        key.term(),
                        slices.stream().mapToInt(SpilledShare::usable).sum(),
                        new Draws(slices.stream().map(SpilledShare::values).toList()),
                        new Draws(slices.stream().map(SpilledShare::pivots).toList()));
    }
}

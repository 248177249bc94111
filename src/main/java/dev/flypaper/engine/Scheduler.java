package dev.flypaper.engine;

import dev.flypaper.engine.TaskPlanner.Piece;
import dev.flypaper.engine.backend.ExecutionBackend;
import dev.flypaper.engine.backend.FitTask;
import dev.flypaper.engine.checkpoint.CheckpointIndex;
import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.spark.SparkTaskRunner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** Computes what is missing of many sequences together, in a few Spark jobs however many sequences there are. */
record Scheduler(SparkTaskRunner runner, ExecutionBackend backend, CheckpointIndex index, ProgressListener listener) {
    /** Tasks for each core while costs are unknown. */
    private static final int PILOT_TASKS = 8;

    /** Returns each sequence's fits, in the same order. Progress is counted in {@code things}. */
    List<SavedFits> complete(String things, List<FitSequence<?>> sequences) {
        long total = sequences.stream().mapToLong(FitSequence::count).sum();
        long saved = total - missing(sequences);
        if (saved > 0 && saved < total) {
            listener.inform(
                    String.format(Locale.ROOT, "Resuming: %,d of %,d %s are saved already.", saved, total, things));
        }
        LongConsumer progress = left -> listener.progress(things, total - Math.max(0, left), total);
        TaskPlanner planner = new TaskPlanner(
                runner.cores(), sequences.stream().mapToInt(FitSequence::grain).toArray());
        double[] costs = new double[sequences.size()];
        List<List<Piece>> first = backend.packsTasks()
                ? runner.deal(planner.groups(gaps(sequences), runner.cores()), PILOT_TASKS)
                : planner.groups(gaps(sequences), Long.MAX_VALUE).stream()
                        .map(List::of)
                        .toList();
        runRound(sequences, first, costs, progress);
        // The first fits run before the JIT compiler has, so costs are measured again for as long as they halve.
        double budget = TaskPlanner.MOST_SECONDS * runner.cores();
        for (List<Piece> gaps = gaps(sequences); !gaps.isEmpty(); gaps = gaps(sequences)) {
            List<List<Piece>> tasks = planner.tasks(gaps, costs, budget);
            double expected =
                    TaskPlanner.seconds(tasks.stream().flatMap(List::stream).toList(), costs);
            budget = runRound(sequences, tasks, costs, progress) < expected / 2 ? budget : Double.POSITIVE_INFINITY;
        }
        return sequences.stream()
                .map(each -> index.saved(each.key(), each.count()))
                .toList();
    }

    /** How many of their fits are not saved. */
    long missing(List<FitSequence<?>> sequences) {
        return size(gaps(sequences));
    }

    /** Runs tasks whose results are not saved. */
    <R> List<R> run(List<FitTask<?, R>> tasks) {
        return tasks.isEmpty() ? List.of() : backend.run(runner.deal(tasks, PILOT_TASKS), task -> {});
    }

    private List<Piece> gaps(List<FitSequence<?>> sequences) {
        List<Piece> gaps = new ArrayList<>();
        for (int k = 0; k < sequences.size(); k++) {
            for (CheckpointIndex.Gap gap :
                    index.missing(sequences.get(k).key(), sequences.get(k).count())) {
                gaps.add(new Piece(k, gap.from(), gap.to()));
            }
        }
        return gaps;
    }

    /** Updates each sequence's cost of one fit, and returns the seconds that all the fits took. */
    private double runRound(
            List<FitSequence<?>> sequences, List<List<Piece>> tasks, double[] costs, LongConsumer progress) {
        if (tasks.isEmpty()) {
            return 0;
        }
        AtomicLong left = new AtomicLong(missing(sequences));
        progress.accept(left.get());
        Function<Piece, FitTask<?, FitSequence.Receipt>> work =
                piece -> sequences.get(piece.sequence()).piece(index.store(), piece.from(), piece.to());
        List<FitSequence.Receipt> receipts = backend.run(
                tasks.stream().map(task -> task.stream().map(work).toList()).toList(),
                task -> progress.accept(left.addAndGet(-size(tasks.get(task)))));
        List<Piece> pieces = tasks.stream().flatMap(List::stream).toList();
        double[] seconds = new double[costs.length];
        long[] fits = new long[costs.length];
        for (int k = 0; k < pieces.size(); k++) {
            receipts.get(k).files().forEach(index::add);
            seconds[pieces.get(k).sequence()] += receipts.get(k).seconds();
            fits[pieces.get(k).sequence()] += pieces.get(k).size();
        }
        Arrays.setAll(costs, k -> fits[k] == 0 ? costs[k] : Math.max(1e-7, seconds[k] / fits[k]));
        return Matrices.sum(seconds);
    }

    private static long size(List<Piece> pieces) {
        return pieces.stream().mapToLong(Piece::size).sum();
    }
}

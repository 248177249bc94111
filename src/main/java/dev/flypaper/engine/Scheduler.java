package dev.flypaper.engine;

import dev.flypaper.engine.TaskPlanner.Piece;
import dev.flypaper.engine.backend.ExecutionBackend;
import dev.flypaper.engine.backend.FitTask;
import dev.flypaper.engine.checkpoint.CheckpointIndex;
import dev.flypaper.engine.checkpoint.CheckpointWriter;
import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.spark.SparkTaskRunner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** Computes what is missing of many sequences together, in a few Spark jobs however many sequences there are. */
record Scheduler(SparkTaskRunner runner, ExecutionBackend backend, CheckpointIndex index, ProgressListener listener) {
    /** Tasks for each core while costs are unknown. */
    private static final int PILOT_TASKS = 8;

    /** How soon the fits that run on the driver's threads are first saved. */
    private static final Duration FIRST_SAVE = Duration.ofSeconds(1);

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
        runner.platform().describeJobs("fitting " + things);
        if (backend.runsOnDriver()) {
            runOnDriver(sequences, planner, progress);
        } else {
            runOnExecutors(sequences, planner, progress);
        }
        return sequences.stream()
                .map(each -> index.saved(each.key(), each.count()))
                .toList();
    }

    /** Each group is a task, so that as many as possible share a pass. Those of one gap share their files. */
    private void runOnDriver(List<FitSequence<?>> sequences, TaskPlanner planner, LongConsumer progress) {
        List<List<Piece>> groups = new ArrayList<>();
        Map<Piece, CheckpointWriter> writers = new HashMap<>();
        for (Piece gap : gaps(sequences)) {
            CheckpointWriter writer = new CheckpointWriter(
                    index.store(), sequences.get(gap.sequence()).key(), gap.from(), gap.to(), FIRST_SAVE);
            for (Piece group : planner.groups(List.of(gap), Long.MAX_VALUE)) {
                groups.add(List.of(group));
                writers.put(group, writer);
            }
        }
        runRound(
                sequences,
                groups,
                progress,
                piece -> sequences
                        .get(piece.sequence())
                        .piece(Objects.requireNonNull(writers.get(piece)), piece.from(), piece.to()));
    }

    /** The first fits run before the JIT compiler has, so costs are measured again for as long as they halve. */
    private void runOnExecutors(List<FitSequence<?>> sequences, TaskPlanner planner, LongConsumer progress) {
        Function<Piece, FitTask<?, FitSequence.Receipt>> work =
                piece -> sequences.get(piece.sequence()).piece(index.store(), piece.from(), piece.to());
        List<List<Piece>> pilot = runner.deal(planner.groups(gaps(sequences), runner.cores()), PILOT_TASKS);
        double[] costs = new double[sequences.size()];
        measure(pilot, runRound(sequences, pilot, progress, work), costs);
        double budget = TaskPlanner.MOST_SECONDS * runner.cores();
        for (List<Piece> gaps = gaps(sequences); !gaps.isEmpty(); gaps = gaps(sequences)) {
            List<List<Piece>> tasks = planner.tasks(gaps, costs, budget);
            double expected =
                    TaskPlanner.seconds(tasks.stream().flatMap(List::stream).toList(), costs);
            double spent = measure(tasks, runRound(sequences, tasks, progress, work), costs);
            budget = spent < expected / 2 ? budget : Double.POSITIVE_INFINITY;
        }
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

    /** Returns a receipt for each piece. */
    private List<FitSequence.Receipt> runRound(
            List<FitSequence<?>> sequences,
            List<List<Piece>> tasks,
            LongConsumer progress,
            Function<Piece, FitTask<?, FitSequence.Receipt>> work) {
        if (tasks.isEmpty()) {
            return List.of();
        }
        AtomicLong left = new AtomicLong(missing(sequences));
        progress.accept(left.get());
        List<FitSequence.Receipt> receipts = backend.run(
                tasks.stream().map(task -> task.stream().map(work).toList()).toList(),
                task -> progress.accept(left.addAndGet(-size(tasks.get(task)))));
        receipts.forEach(receipt -> receipt.files().forEach(index::add));
        return receipts;
    }

    /** Updates each sequence's cost of one fit, and returns the seconds that all the fits took. */
    private static double measure(List<List<Piece>> tasks, List<FitSequence.Receipt> receipts, double[] costs) {
        List<Piece> pieces = tasks.stream().flatMap(List::stream).toList();
        double[] seconds = new double[costs.length];
        long[] fits = new long[costs.length];
        for (int k = 0; k < pieces.size(); k++) {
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

package dev.flypaper.engine;

import dev.flypaper.engine.TaskPlanner.Piece;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.spark.SparkTaskRunner;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** Computes what is missing of many stages together, in a few Spark jobs however many stages there are. */
final class Scheduler {
    /** Tasks for each core while costs are unknown. */
    private static final int PILOT_TASKS = 8;

    private final SparkTaskRunner cluster;
    private final ExecutionBackend workplace;
    private final CheckpointIndex ledger;
    private final ProgressListener observer;

    Scheduler(SparkTaskRunner cluster, ExecutionBackend workplace, CheckpointIndex ledger, ProgressListener observer) {
        this.cluster = cluster;
        this.workplace = workplace;
        this.ledger = ledger;
        this.observer = observer;
    }

    /** Returns how many fits were not saved already. */
    long complete(String things, List<FitSequence<?>> stages) {
        return new Campaign(things, stages).run();
    }

    SavedFits series(FitSequence<?> stage) {
        return ledger.series(stage.key(), stage.count());
    }

    /** Runs errands that are not saved. */
    <R> List<R> run(List<FitTask<?, R>> errands) {
        return workplace.run(cluster.deal(errands, PILOT_TASKS), task -> {});
    }

    private final class Campaign {
        private final String things;
        private final List<FitSequence<?>> stages;
        private final TaskPlanner planner;
        private final double[] costs;
        private final long total;

        Campaign(String things, List<FitSequence<?>> stages) {
            this.things = things;
            this.stages = stages;
            planner = new TaskPlanner(
                    cluster.cores(),
                    stages.stream().mapToInt(FitSequence::grain).toArray());
            costs = new double[stages.size()];
            total = stages.stream().mapToLong(FitSequence::count).sum();
        }

        long run() {
            long missing = size(gaps());
            if (missing > 0 && missing < total) {
                observer.inform(String.format(
                        Locale.ROOT, "Resuming: %,d of %,d %s are saved already.", total - missing, total, things));
            }
            if (!workplace.packsTasks()) {
                runRound(planner.groups(gaps(), Long.MAX_VALUE).stream()
                        .map(List::of)
                        .toList());
                return missing;
            }
            runRound(cluster.deal(planner.groups(gaps(), cluster.cores()), PILOT_TASKS));
            // The first fits run before the JIT compiler has, so costs are measured again for as long as they halve.
            double budget = TaskPlanner.MOST_SECONDS * cluster.cores();
            for (List<Piece> gaps = gaps(); !gaps.isEmpty(); gaps = gaps()) {
                List<List<Piece>> tasks = planner.tasks(gaps, costs, budget);
                double expected = tasks.stream()
                        .mapToDouble(task -> TaskPlanner.seconds(task, costs))
                        .sum();
                budget = runRound(tasks) < expected / 2 ? budget : Double.POSITIVE_INFINITY;
            }
            return missing;
        }

        private List<Piece> gaps() {
            return IntStream.range(0, stages.size())
                    .boxed()
                    .flatMap(k -> ledger
                            .missing(stages.get(k).key(), stages.get(k).count())
                            .stream()
                            .map(gap -> new Piece(k, gap.from(), gap.to())))
                    .toList();
        }

        /** Returns the seconds that the fits took. */
        private double runRound(List<List<Piece>> tasks) {
            if (tasks.isEmpty()) {
                return 0;
            }
            AtomicLong done = new AtomicLong(total - size(gaps()));
            observer.progress(things, done.get(), total);
            List<FitSequence.Report> reports = workplace.run(
                    tasks.stream()
                            .map(task -> task.stream().map(this::errand).toList())
                            .toList(),
                    task -> observer.progress(things, Math.min(total, done.addAndGet(size(tasks.get(task)))), total));
            List<Piece> pieces = tasks.stream().flatMap(List::stream).toList();
            double[] seconds = new double[costs.length];
            long[] fits = new long[costs.length];
            for (int k = 0; k < pieces.size(); k++) {
                reports.get(k).files().forEach(ledger::add);
                seconds[pieces.get(k).stage()] += reports.get(k).seconds();
                fits[pieces.get(k).stage()] += pieces.get(k).size();
            }
            Arrays.setAll(costs, k -> fits[k] == 0 ? costs[k] : Math.max(1e-7, seconds[k] / fits[k]));
            return Matrices.sum(seconds);
        }

        private FitTask<?, FitSequence.Report> errand(Piece piece) {
            return stages.get(piece.stage()).piece(ledger.shelf(), piece.from(), piece.to());
        }

        private static long size(List<Piece> pieces) {
            return pieces.stream().mapToLong(Piece::size).sum();
        }
    }
}

package dev.flypaper.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/**
 * Cuts the missing fits of many sequences into tasks, from each sequence's measured cost. Tasks shrink as the work runs out,
 * so that the last ones end together.
 */
final class TaskPlanner {
    /** A Spark task costs some milliseconds, which this makes negligible. */
    private static final double LEAST_SECONDS = 0.4;
    /** The most work that a lost executor takes with it, for each core. */
    static final double MOST_SECONDS = 10;

    /** A task takes at most this share of what is left for each core. */
    private static final double SHARE = 1.0 / 3;

    /** Missing fits of the sequence with this number. */
    record Piece(int sequence, int from, int to) {
        int size() {
            return to - from;
        }
    }

    private final int cores;
    private final int[] grains;

    TaskPlanner(int cores, int[] grains) {
        this.cores = cores;
        this.grains = grains;
    }

    /** Single groups, dealt from the gaps in turn until each gap has given one and there are this many. */
    List<Piece> groups(List<Piece> gaps, long wanted) {
        List<Piece> pieces = new ArrayList<>();
        Deque<Piece> open = new ArrayDeque<>(gaps);
        while (!open.isEmpty() && pieces.size() < Math.max(wanted, gaps.size())) {
            Piece gap = open.remove();
            Piece piece = cut(gap, 1);
            pieces.add(piece);
            if (piece.to() < gap.to()) {
                open.add(new Piece(gap.sequence(), piece.to(), gap.to()));
            }
        }
        return pieces;
    }

    /**
     * Tasks for the gaps, dearest fits first, until they hold a budget of seconds.
     *
     * @param costs for each sequence, the seconds of one fit
     */
    List<List<Piece>> tasks(List<Piece> gaps, double[] costs, double budget) {
        double left = Math.min(budget, seconds(gaps, costs));
        boolean limited = left == budget;
        Deque<Piece> open = new ArrayDeque<>(gaps.stream()
                .sorted(Comparator.comparingDouble(gap -> -costs[gap.sequence()]))
                .toList());
        List<List<Piece>> tasks = new ArrayList<>();
        while (!open.isEmpty() && (left > 0 || !limited)) {
            List<Piece> task = new ArrayList<>();
            // Costs that are still being measured do not merit a taper.
            double room = limited
                    ? budget / (2 * cores)
                    : Math.max(LEAST_SECONDS, Math.min(MOST_SECONDS, SHARE * left / cores));
            while (!open.isEmpty() && room > 0) {
                Piece gap = open.remove();
                Piece piece = cut(gap, Math.ceil(room / costs[gap.sequence()]));
                if (piece.to() < gap.to()) {
                    open.addFirst(new Piece(gap.sequence(), piece.to(), gap.to()));
                }
                task.add(piece);
                room -= piece.size() * costs[gap.sequence()];
            }
            left -= seconds(task, costs);
            tasks.add(task);
        }
        return tasks;
    }

    static double seconds(List<Piece> pieces, double[] costs) {
        return pieces.stream()
                .mapToDouble(piece -> piece.size() * costs[piece.sequence()])
                .sum();
    }

    /** The front of a gap, with at least this many fits if it has them, ending where a group ends. */
    private Piece cut(Piece gap, double fits) {
        int grain = grains[gap.sequence()];
        return new Piece(gap.sequence(), gap.from(), (int)
                Math.min(gap.to(), Math.ceil((gap.from() + fits) / grain) * grain));
    }
}

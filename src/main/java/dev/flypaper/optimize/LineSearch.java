package dev.flypaper.optimize;

import dev.flypaper.numeric.Matrices;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A backtracking line search (Nocedal and Wright, 2006, chapter 3) that projects each trial onto the feasible set.
 *
 * @param interpolates whether a rejected step is cut to the maximum of a fitted parabola, rather than halved
 */
record LineSearch(Objective objective, List<Constraint> constraints, int mostTrials, boolean interpolates) {
    private static final int HALVINGS_AHEAD = 12;

    /** A trial at a fraction of the direction, made after so many others were rejected. */
    record Trial(Iterate iterate, double fraction, int rejections) {}

    /** The first trial that meets Armijo's condition. The very first may fall short of it by a rounding error. */
    Optional<Trial> armijo(Iterate from, double[] direction, double longest, double rounding) {
        double slope = Matrices.dot(from.gradient(), direction);
        Predicate<Trial> rises = trial -> trial.iterate.value()
                > from.value() + 1e-4 * trial.fraction * slope - (trial.rejections == 0 ? rounding : 0);
        return search(from, direction, longest, rises);
    }

    /** The first acceptable trial, of which none is longer than the direction or than the given length. */
    Optional<Trial> search(Iterate from, double[] direction, double longest, Predicate<Trial> acceptable) {
        double fraction = Math.min(1, longest / Math.sqrt(Matrices.dot(direction, direction)));
        for (int rejections = 0; rejections < mostTrials; rejections++) {
            if (!interpolates && objective.isLatencyBound() && rejections % HALVINGS_AHEAD == 0) {
                prefetchHalvings(from, direction, fraction);
            }
            Iterate next =
                    feasible(Matrices.plus(from.point(), fraction, direction)).orElse(null);
            if (next == null) {
                fraction *= interpolates ? 0.2 : 0.5;
                continue;
            }
            Trial trial = new Trial(next, fraction, rejections);
            if (acceptable.test(trial)) {
                return Optional.of(trial);
            }
            double promised = fraction * Matrices.dot(from.gradient(), direction);
            fraction *= interpolates ? Math.max(0.1, 0.5 * promised / (promised + from.value() - next.value())) : 0.5;
        }
        return Optional.empty();
    }

    /** The points that would be tried after each rejection are known beforehand. */
    private void prefetchHalvings(Iterate from, double[] direction, double fraction) {
        objective.prefetch(() -> IntStream.range(0, HALVINGS_AHEAD)
                .mapToObj(k -> Matrices.plus(from.point(), Math.scalb(fraction, -k), direction))
                .flatMap(point -> LinearizedConstraints.restore(constraints, point).stream()));
    }

    /** The nearest feasible point, if there is one and the objective is finite there. */
    Optional<Iterate> feasible(double[] point) {
        return LinearizedConstraints.restore(constraints, point)
                .map(restored -> Iterate.at(objective, restored))
                .filter(Iterate::isFinite);
    }
}

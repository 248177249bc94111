package dev.flypaper.optimize;

import dev.flypaper.numeric.Matrices;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Resolves a search that ended where the function is flat. If the flat region reaches a constraint, the point there is
 * as high as any, and is a maximum on a boundary. Two variances of which only the sum matters end so, with one at its
 * lower bound.
 */
final class FlatRegionResolver {
    private static final double LEVEL = 1e-7;

    private FlatRegionResolver() {}

    /** The maximum on the nearest constraint that is as high, or else the result as it was. */
    static OptimizationResult edge(Objective objective, List<Constraint> constraints, OptimizationResult flat) {
        LinearizedConstraints linear = LinearizedConstraints.at(constraints, flat.point());
        List<Integer> nearestFirst = IntStream.range(0, constraints.size())
                .filter(k -> !flat.binding().contains(constraints.get(k)))
                .filter(k -> Matrices.dot(linear.normals()[k], linear.normals()[k]) > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> linear.slacks()[k]))
                .toList();
        for (int k : nearestFirst) {
            double[] normal = linear.normals()[k];
            double[] start = Matrices.plus(flat.point(), -linear.slacks()[k] / Matrices.dot(normal, normal), normal);
            OptimizationResult found = SqpOptimizer.ascend(
                    tilted(objective, constraints.get(k)),
                    constraints,
                    LinearizedConstraints.restore(constraints, start).orElse(start));
            if (!found.converged() || !found.binding().contains(constraints.get(k))) {
                continue;
            }
            if (found.value() > flat.value() + LEVEL) {
                OptimizationResult untilted = SqpOptimizer.ascend(objective, constraints, found.point());
                if (untilted.converged() || untilted.value() > found.value() + LEVEL) {
                    return untilted;
                }
            }
            if (found.value() >= flat.value() - LEVEL) {
                return found.after(flat, flat.direction());
            }
        }
        return flat;
    }

    /** The same function on the constraint, and a lower one off it. */
    private static Objective tilted(Objective objective, Constraint constraint) {
        return new Objective() {
            @Override
            public double evaluate(double[] point, double[] gradient) {
                double[] normal = new double[point.length];
                double value = objective.evaluate(point, gradient) - constraint.slack(point, normal);
                Matrices.addTo(gradient, -1, normal);
                return value;
            }

            @Override
            public void prefetch(Supplier<Stream<double[]>> points) {
                objective.prefetch(points);
            }

            @Override
            public boolean isLatencyBound() {
                return objective.isLatencyBound();
            }
        };
    }
}

package dev.flypaper.model.custom;

import dev.flypaper.api.InputException;
import dev.flypaper.api.Parameter;
import dev.flypaper.model.custom.RowFunction.RowBlock;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.SymmetricEigen;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.Objective;
import dev.flypaper.optimize.SqpOptimizer;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Finds working coordinates for a likelihood that we know nothing about. Scales measured far from the maximum are wrong
 * at it, so measuring and climbing alternate until a climb ends near where it began.
 */
record ParameterScaling(RowFunction function, WeightedSample<RowBlock> rows, double total) {
    private static final int MOST_ROUNDS = 12;
    private static final int GREEDY_MOVES = 3;
    /** The fall in a row's mean log-likelihood over the step by which a parameter's scale is measured. */
    private static final double PROBED_FALL = 1e-3;

    static CustomLikelihood of(RowFunction function, WeightedSample<RowBlock> rows, Map<String, Double> fixed) {
        List<Parameter> parameters = function.parameters();
        double[] given = parameters.stream()
                .mapToDouble(parameter -> fixed.getOrDefault(parameter.name(), parameter.start()))
                .toArray();
        int[] free = IntStream.range(0, given.length)
                .filter(j -> !fixed.containsKey(parameters.get(j).name()))
                .toArray();
        ParameterScaling scaling = new ParameterScaling(function, rows, rows.totalWeight());
        if (!Double.isFinite(scaling.value(given))) {
            throw new InputException("The likelihood is zero or undefined on some row at its start, "
                    + Arrays.toString(given) + ". Give parameters() better starts.");
        }
        double[] centre = given;
        for (int move = 0; move < Math.min(GREEDY_MOVES, free.length); move++) {
            centre = scaling.bestSingleMove(centre, free);
        }
        double[][] directions = scaling.directions(centre, free);
        for (int round = 0; round < MOST_ROUNDS && free.length > 0; round++) {
            Objective objective = scaling.objective(centre, directions);
            List<Constraint> bounds = function.bounds(centre, directions);
            double[] moved = SqpOptimizer.climb(objective, bounds, new double[free.length])
                    .point();
            if (Matrices.dot(moved, moved) < 0.01 && round > 0) {
                break;
            }
            centre = Matrices.plus(centre, 1, Matrices.times(moved, directions));
            directions = scaling.directions(centre, free);
        }
        double[][] all = Matrices.identity(given.length);
        for (int k = 0; k < free.length; k++) {
            all[free[k]] = directions[k];
        }
        return new CustomLikelihood(function, all, free, centre, given);
    }

    /** A start can be wrong by orders of magnitude in one scale. Doubling steps mend that before the others chase it. */
    private double[] bestSingleMove(double[] centre, int[] free) {
        double[] best = centre;
        double bestValue = value(centre);
        for (int j : free) {
            Parameter parameter = function.parameters().get(j);
            double unit = axis(centre, j)[j];
            for (int sign = -1; sign <= 1; sign += 2) {
                double last = value(centre);
                for (double step = sign * unit; Double.isFinite(step); step *= 2) {
                    double[] trial = centre.clone();
                    trial[j] += step;
                    double here =
                            trial[j] > parameter.lower() && trial[j] < parameter.upper() ? value(trial) : Double.NaN;
                    if (!(here > last)) {
                        break;
                    }
                    last = here;
                    best = here > bestValue ? trial : best;
                    bestValue = Math.max(here, bestValue);
                }
            }
        }
        return best;
    }

    /** Directions along which a row's mean curvature is 1, and between which it is 0. */
    private double[][] directions(double[] centre, int[] free) {
        double[][] axes = Arrays.stream(free).mapToObj(j -> axis(centre, j)).toArray(double[][]::new);
        double[][] information = objective(centre, axes).information(new double[free.length]);
        if (!Arrays.stream(information).allMatch(Matrices::isFinite)) {
            return axes;
        }
        // The floor leaves a flat direction flat, so that the search can say that it is.
        DoubleUnaryOperator scale = value -> Math.abs(value) > 1e-8 * total ? Math.sqrt(total / Math.abs(value)) : 1;
        return Matrices.times(SymmetricEigen.of(information).map(scale), axes);
    }

    private double[] axis(double[] centre, int parameter) {
        double[] unit = Matrices.identity(centre.length)[parameter];
        double here = value(centre);
        double step = 1e-3 * (centre[parameter] == 0 ? 1 : Math.abs(centre[parameter]));
        for (int tries = 0; tries < 30; tries++) {
            double fall = Math.abs(here
                            - (value(Matrices.plus(centre, step, unit)) + value(Matrices.plus(centre, -step, unit)))
                                    / 2)
                    / total;
            if (fall > PROBED_FALL / 10 && fall < PROBED_FALL * 10) {
                return Matrices.scaled(step / Math.sqrt(2 * fall), unit);
            }
            step *= Math.max(0.1, Math.min(100, Math.sqrt(PROBED_FALL / fall)));
        }
        return Matrices.scaled(Math.max(1e-3, Math.abs(centre[parameter])), unit);
    }

    private double value(double[] at) {
        RowFunction sent = function;
        return rows.sum((block, weights) -> new double[] {sent.value(block, weights.values(), at)})[0];
    }

    private Objective objective(double[] centre, double[][] directions) {
        RowFunction sent = function;
        return (point, gradient) -> {
            double[] at = Matrices.plus(centre, 1, Matrices.times(point, directions));
            double[] sums = rows.sum((block, weights) -> sent.slopesThenValue(block, weights.values(), at, directions));
            System.arraycopy(sums, 0, gradient, 0, gradient.length);
            return sums[gradient.length];
        };
    }
}

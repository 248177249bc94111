package dev.flypaper.model.likelihood;

import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.optimize.LinearizedConstraints;
import dev.flypaper.optimize.Objective;
import dev.flypaper.sample.Memo;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Predicts a resample's maximum from a Taylor series of its gradient about the sample's estimate. In units of standard errors the
 * gradient at d is about g − Hd + T[d, d]/2. The resample's g and H are weighted sums of each row's own, which are worked out once. T is the
 * sample's.
 *
 * @param centre the sample's estimate, as a point
 * @param axes the change in the point that a standard error makes, for each free coordinate
 * @param third T, as [j][k][·]
 */
record ScoreExpansion<B>(Likelihood<B> likelihood, double[] centre, double[][] axes, double[][][] third)
        implements Serializable {
    /** With more coordinates, adding up the rows' Hessians costs as much as a gradient does. */
    private static final int MOST_COORDINATES = 16;

    private static final long MOST_VALUES = 1 << 23;

    // The steps of finite differences, in standard errors.
    private static final double ROW_STEP = 1e-3;
    private static final double SAMPLE_STEP = 0.25;

    /** A resample with less information than this share of the sample's, in some direction, is too far from it. */
    private static final double LEAST_INFORMATION = 0.25;

    private static final int NEWTON_STEPS = 3;

    /** A point in standard errors from the estimate, and the resample's information there. */
    record Prediction(double[] point, Cholesky information) {}

    /** @param root turns standard errors into free coordinates */
    static <B> Optional<ScoreExpansion<B>> at(
            RestrictedLikelihood<B> problem, WeightedSample<B> rows, double[] free, double[][] root) {
        int size = free.length;
        if (size > MOST_COORDINATES || rows.size() * entries(size) > MOST_VALUES) {
            return Optional.empty();
        }
        List<double[]> steps = new ArrayList<>(List.of(new double[size]));
        for (int j = 0; j < size; j++) {
            for (int k = 0; k <= j; k++) {
                steps.add(Matrices.scaled(SAMPLE_STEP, Matrices.plus(root[j], j == k ? 0 : 1, root[k])));
            }
        }
        List<double[]> points = steps.stream()
                .flatMap(step -> Stream.of(Matrices.plus(free, 1, step), Matrices.plus(free, -1, step)))
                .toList();
        if (points.stream()
                .anyMatch(point -> !LinearizedConstraints.at(problem.constraints(), point)
                        .broken()
                        .isEmpty())) {
            return Optional.empty();
        }
        Objective objective = problem.objective(rows);
        objective.prefetch(points::stream);
        List<double[]> gradients = points.stream()
                .map(point -> BatchObjective.gradientThenValue(objective, point))
                .toList();
        if (!gradients.stream().allMatch(Matrices::isFinite)) {
            return Optional.empty();
        }
        double[][] axes = Arrays.stream(root).map(problem.space()::direction).toArray(double[][]::new);
        return Optional.of(
                new ScoreExpansion<>(problem.likelihood(), problem.space().point(free), axes, third(gradients, root)));
    }

    /** T[v, v] is the second difference of the gradient along v, and T[a, b] = (T[a + b, a + b] − T[a, a] − T[b, b])/2. */
    private static double[][][] third(List<double[]> gradients, double[][] root) {
        int size = root.length;
        BiFunction<Integer, Integer, double[]> along = (j, k) -> {
            int at = 2 * (1 + j * (j + 1) / 2 + k);
            double[] difference =
                    Matrices.plus(Matrices.plus(gradients.get(at), 1, gradients.get(at + 1)), -2, gradients.get(0));
            return Matrices.scaled(
                    1 / (SAMPLE_STEP * SAMPLE_STEP), Matrices.times(root, Arrays.copyOf(difference, size)));
        };
        double[][][] third = new double[size][size][];
        for (int j = 0; j < size; j++) {
            third[j][j] = along.apply(j, j);
            for (int k = 0; k < j; k++) {
                third[j][k] = Matrices.scaled(
                        0.5, Matrices.plus(Matrices.plus(along.apply(j, k), -1, third[j][j]), -1, third[k][k]));
                third[k][j] = third[j][k];
            }
        }
        return third;
    }

    /** The scores, and one triangle of the Hessian. */
    private static int entries(int size) {
        return size + size * (size + 1) / 2;
    }

    /** Empty if the resample is too unlike the sample, or has rows of its own. */
    Optional<Prediction> predict(Resamples<B> resamples, int index) {
        int size = axes.length;
        double[] sums =
                resamples.blocks().reduce(batch -> sum(batch, index), (some, more) -> Matrices.plus(some, 1, more));
        double[] gradient = Arrays.copyOf(sums, size);
        double[][] information = new double[size][size];
        for (int j = 0, at = size; j < size; j++, at += j) {
            System.arraycopy(sums, at, information[j], 0, j + 1);
        }
        Matrices.symmetrize(information);
        Optional<Cholesky> own = factor(information);
        if (own.isEmpty()) {
            return Optional.empty();
        }
        Prediction found = new Prediction(own.get().solve(gradient), own.get());
        for (int step = 0; step < NEWTON_STEPS; step++) {
            double[] point = found.point();
            double[][] bend = Arrays.stream(third)
                    .map(slice -> Matrices.times(point, slice))
                    .toArray(double[][]::new);
            double[] residual = Matrices.plus(
                    Matrices.plus(gradient, -1, Matrices.times(information, point)), 0.5, Matrices.times(point, bend));
            Optional<Cholesky> there = factor(Matrices.plus(information, Matrices.scaled(-1, bend)));
            if (there.isEmpty()) {
                break;
            }
            found = new Prediction(Matrices.plus(point, 1, there.get().solve(residual)), there.get());
        }
        return Optional.of(found);
    }

    private static Optional<Cholesky> factor(double[][] information) {
        return Cholesky.of(Matrices.plus(
                        information, Matrices.scaled(-LEAST_INFORMATION, Matrices.identity(information.length))))
                .flatMap(enough -> Cholesky.of(information));
    }

    private double[] sum(Resamples.WeightedBlock<B> batch, int index) {
        Memo memo = batch.memo();
        if (memo == null) {
            return Matrices.filled(entries(axes.length), Double.NaN);
        }
        double[] weights = batch.weights().apply(index).values();
        double[][] byRow = memo.get(DoubleBuffer.wrap(centre), () -> byRow(batch.block(), weights.length));
        double[] sums = new double[byRow.length];
        Arrays.setAll(sums, entry -> ArrayMath.best().dot(weights, byRow[entry], weights.length));
        return sums;
    }

    /** As [entry][row]. */
    private double[][] byRow(B block, int rows) {
        int size = axes.length;
        double[][] entries = new double[entries(size)][rows];
        likelihood.scores(centre).visit(block, (row, score) -> {
            for (int j = 0; j < size; j++) {
                entries[j][row] = Matrices.dot(axes[j], score);
            }
        });
        for (int j = 0; j < size; j++) {
            int count = j + 1;
            int at = size + j * count / 2;
            likelihood.scores(Matrices.plus(centre, ROW_STEP, axes[j])).visit(block, (row, score) -> {
                for (int k = 0; k < count; k++) {
                    entries[at + k][row] = (entries[k][row] - Matrices.dot(axes[k], score)) / ROW_STEP;
                }
            });
        }
        return entries;
    }
}

package dev.flypaper.optimize;

import dev.flypaper.numeric.FiniteDifferences;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.numeric.SymmetricEigen;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Negative Hessians: how to measure them, and how to make them fit to step with. */
public final class Hessians {
    /** An eigenvalue below this share of the largest diagonal element is 0. */
    static final double FLAT = 1e-10;

    private static final double STEP = 1e-6;
    private static final int MOST_SIDESTEPS = 6;

    private Hessians() {}

    /** The same eigenvectors, with every eigenvalue made positive. */
    public static double[][] convexified(double[][] matrix) {
        SymmetricEigen spectrum = SymmetricEigen.of(matrix);
        double largest = Math.max(-spectrum.values()[0], spectrum.values()[matrix.length - 1]);
        return spectrum.map(eigenvalue -> Math.max(Math.abs(eigenvalue), 1e-12 * Math.max(1, largest)));
    }

    /** The largest diagonal element in size, or 1 if that is more. */
    public static double scale(double[][] matrix) {
        double largest = 1;
        for (int i = 0; i < matrix.length; i++) {
            largest = Math.max(largest, Math.abs(matrix[i][i]));
        }
        return largest;
    }

    /**
     * By central differences of the gradient. Across a ridge, where the gradient jumps, those mean nothing, so they are
     * taken again a little to one side.
     */
    static double[][] differenced(Objective objective, double[] point) {
        if (point.length == 0) {
            return new double[0][];
        }
        double[][] rows = new double[point.length][];
        double[] centre = point;
        for (int attempt = 1; !difference(objective, centre, rows) && attempt <= MOST_SIDESTEPS; attempt++) {
            RandomStream random = new RandomStream(attempt);
            double[] direction = new double[point.length];
            Arrays.setAll(direction, j -> random.normal());
            double[] beside = Matrices.plus(point, 10 * attempt * STEP, direction);
            objective.prefetch(() -> stencil(beside));
            centre = Double.isFinite(objective.evaluate(beside, new double[point.length])) ? beside : centre;
        }
        return Matrices.scaled(0.5, Matrices.plus(rows, Matrices.transpose(rows)));
    }

    /** The points at which the gradient is differenced. */
    public static Stream<double[]> stencil(double[] point) {
        return IntStream.rangeClosed(-point.length, point.length)
                .mapToObj(k -> moved(point, Math.max(0, Math.abs(k) - 1), Integer.signum(k) * STEP));
    }

    /** Fills the rows, and says whether the gradient was smooth: its two one-sided differences agreed. */
    private static boolean difference(Objective objective, double[] point, double[][] rows) {
        objective.prefetch(() -> stencil(point));
        double[] here = gradient(objective, point, 0, 0);
        double[] bends = new double[point.length];
        for (int j = 0; j < point.length; j++) {
            double[] above = gradient(objective, point, j, STEP);
            double[] below = gradient(objective, point, j, -STEP);
            rows[j] = Matrices.scaled(-1, FiniteDifferences.derivative(above, here, below, STEP));
            bends[j] = length(Matrices.plus(Matrices.plus(above, 1, below), -2, here)) / (2 * STEP);
        }
        double rounding = 1e-6 * scale(rows);
        return IntStream.range(0, point.length).noneMatch(j -> bends[j] > 0.003 * length(rows[j]) + rounding);
    }

    /** The gradient with one coordinate moved. NaN outside the function's domain. */
    private static double[] gradient(Objective objective, double[] point, int coordinate, double step) {

        double[] gradient = new double[point.length];
        return Double.isFinite(objective.evaluate(moved(point, coordinate, step), gradient))
                ? gradient
                : Matrices.filled(point.length, Double.NaN);
    }

    private static double[] moved(double[] point, int coordinate, double step) {
        double[] moved = point.clone();
        moved[coordinate] += step;
        return moved;
    }

    private static double length(double[] vector) {
        return Math.sqrt(Matrices.dot(vector, vector));
    }
}

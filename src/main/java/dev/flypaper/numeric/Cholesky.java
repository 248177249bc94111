package dev.flypaper.numeric;

import java.util.Arrays;
import java.util.Optional;
import org.netlib.util.intW;

/** The Cholesky factor of a symmetric positive definite matrix, from LAPACK's dpotrf. */
public final class Cholesky {
    /** For a matrix this small, dpotrf only looks up its block size, which costs more than the factor, and then calls dpotf2. */
    private static final int UNBLOCKED = 32;

    private final int size;
    private final double[] factor;

    private Cholesky(int size, double[] factor) {
        this.size = size;
        this.factor = factor;
    }

    /** Empty unless the matrix is positive definite. */
    public static Optional<Cholesky> of(double[][] matrix) {
        int size = matrix.length;
        double[] factor = Matrices.flatten(matrix);
        intW info = new intW(0);
        if (size > UNBLOCKED) {
            Netlib.lapack(size).dpotrf("L", size, factor, size, info);
        } else if (size > 0) {
            Netlib.lapack(size).dpotf2("L", size, factor, size, info);
        }
        return info.val == 0 && Matrices.isFinite(factor) ? Optional.of(new Cholesky(size, factor)) : Optional.empty();
    }

    /** The U with U'U equal to the matrix. Only the matrix's upper triangle was read. */
    public double[][] upper() {
        double[][] upper = Matrices.unflatten(factor, size, size);
        for (int j = 0; j < size; j++) {
            Arrays.fill(upper[j], 0, j, 0);
        }
        return upper;
    }

    public double[] solve(double[] side) {
        double[] solution = side.clone();
        solveInPlace(solution, 1);
        return solution;
    }

    public double[][] inverse() {
        double[] solution = Matrices.flatten(Matrices.identity(size));
        solveInPlace(solution, size);
        return Matrices.unflatten(solution, size, size);
    }

    private void solveInPlace(double[] sides, int count) {
        if (size > 0) {
            Netlib.lapack(size).dpotrs("L", size, count, factor, size, sides, size, new intW(0));
        }
    }
}

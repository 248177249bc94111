package dev.flypaper.numeric;

import dev.flypaper.message.FitException;
import java.util.function.DoubleUnaryOperator;
import org.netlib.util.intW;

/**
 * The eigenvalues of a symmetric matrix in ascending order, from LAPACK's dsyev.
 *
 * @param vectors one unit eigenvector in each row
 */
public record SymmetricEigen(double[] values, double[][] vectors) {
    /** The matrix must be finite. */
    public static SymmetricEigen of(double[][] matrix) {
        int size = matrix.length;
        double[] vectors = Matrices.flatten(matrix);
        double[] values = new double[size];
        intW info = new intW(Matrices.isFinite(vectors) ? 0 : -1);
        if (size > 0 && info.val == 0) {
            double[] work = new double[66 * size];
            Netlib.lapack(size).dsyev("V", "L", size, vectors, size, values, work, work.length, info);
        }
        if (info.val != 0) {
            throw new FitException("the eigenvalues of a matrix could not be found");
        }
        return new SymmetricEigen(values, Matrices.unflatten(vectors, size, size));
    }

    /** The matrix with these eigenvectors and a function of these eigenvalues. */
    public double[][] map(DoubleUnaryOperator function) {
        double[][] matrix = new double[values.length][values.length];
        for (int k = 0; k < values.length; k++) {
            Matrices.addOuter(matrix, function.applyAsDouble(values[k]), vectors[k], vectors[k]);
        }
        return matrix;
    }
}

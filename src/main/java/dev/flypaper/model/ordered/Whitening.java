package dev.flypaper.model.ordered;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Centred, uncorrelated columns q of unit variance, with (1, x) = (1, q)·factor. Fits run on q, so neither the
 * regressors' units nor their correlation costs accuracy.
 */
record Whitening(double[][] factor, double[][] inverse) implements Serializable {
    /** A value this small beside its column is rounding left by the way back. */
    private static final double ROUNDING = 1e-11;

    /** From the triangle of a constant and the columns. */
    static Whitening of(QrFactor triangle) {
        QrFactor scaled = new QrFactor(Matrices.scaled(1 / triangle.rows()[0][0], triangle.rows()));
        return new Whitening(scaled.rows(), scaled.inverse());
    }

    /** A column's standard deviation. */
    double deviation(int column) {
        double sum = 0;
        for (int k = 1; k <= column + 1; k++) {
            sum += factor[k][column + 1] * factor[k][column + 1];
        }
        return Math.sqrt(sum);
    }

    /** The whitened columns of some rows, end to end, each padded with zeros to a length. */
    double[] whiten(double[][] columns, int[] rows, int length) {
        double[][] centred = new double[columns.length][length];
        double[] whitened = new double[columns.length * length];
        for (int j = 0; j < columns.length; j++) {
            for (int i = 0; i < rows.length; i++) {
                centred[j][i] = columns[j][rows[i]] - factor[0][j + 1];
            }
            double[] column = new double[length];
            for (int k = 0; k <= j; k++) {
                Matrices.addTo(column, inverse[k + 1][j + 1], centred[k]);
            }
            System.arraycopy(column, 0, whitened, j * length, length);
        }
        return whitened;
    }

    /** A constant and the original columns, from a constant and the whitened ones. */
    double[][] restore(double[][] whitened) {
        double[][] transposed = Matrices.transpose(factor);
        double[][] columns = Matrices.times(transposed, whitened);
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            double least = ROUNDING * Math.sqrt(Matrices.dot(transposed[j], transposed[j]));
            Arrays.setAll(column, i -> Math.abs(column[i]) < least ? 0 : column[i]);
        }
        return columns;
    }
}

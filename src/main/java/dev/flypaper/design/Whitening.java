package dev.flypaper.design;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Turns columns X into the orthogonal Q = XR⁻¹, for the full sample's triangular factor R. Fits run on Q, so neither the
 * regressors' units nor their correlation costs accuracy.
 */
public record Whitening(double[][] factor) implements Serializable {
    /** A value this small beside its column is rounding left by the way back. */
    private static final double ROUNDING = 1e-11;

    /** To columns of length 1. Any invertible factor would serve, so a dependent column, such as an exact fit, is allowed. */
    public static Whitening orthonormal(QrFactor sample) {
        double[][] factor = Matrices.scaled(1, sample.rows());
        for (int j = 0; j < factor.length; j++) {
            if (sample.isDependent(j)) {
                factor[j][j] = sample.length(j) > 0 ? sample.length(j) : 1;
            }
        }
        return new Whitening(factor);
    }

    /** To a constant of 1, and centred columns of variance 1, from the factor of a constant and the columns. */
    public static Whitening standardized(QrFactor sample) {
        return new Whitening(Matrices.scaled(1 / sample.rows()[0][0], sample.rows()));
    }

    public double[][] inverse() {
        return new QrFactor(factor).inverse();
    }

    /** Overwrites the columns by forward substitution, and returns them. */
    public double[][] apply(double[][] columns) {
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            for (int k = 0; k < j; k++) {
                Matrices.addTo(column, -factor[k][j], columns[k]);
            }
            double scale = 1 / factor[j][j];
            for (int i = 0; i < column.length; i++) {
                column[i] *= scale;
            }
        }
        return columns;
    }

    /** The original columns, from the whitened ones. */
    public double[][] restore(double[][] whitened) {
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

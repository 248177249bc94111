package dev.flypaper.design;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.ObjIntConsumer;

/** The columns of a block of rows. They are written out a run of rows at a time, so that a wide matrix is never whole. */
public interface Columns {
    /** A run of this many rows stays in the cache. */
    int RUN = 1024;

    int rows();

    /** New arrays, as [column][row], to which the caller may write. */
    double[][] between(int from, int to);

    default double[][] dense() {
        return between(0, rows());
    }

    /** Visits each run with the position of its first row. */
    default void forEachRun(ObjIntConsumer<double[][]> visitor) {
        for (int from = 0; from < rows(); from += RUN) {
            visitor.accept(between(from, Math.min(rows(), from + RUN)), from);
        }
    }

    /** Visits each row with its position. The array is reused. */
    default void forEachRow(ObjIntConsumer<double[]> visitor) {
        forEachRun((run, from) -> {
            double[] row = new double[run.length];
            for (int i = 0; i < Math.min(RUN, rows() - from); i++) {
                for (int j = 0; j < row.length; j++) {
                    row[j] = run[j][i];
                }
                visitor.accept(row, from + i);
            }
        });
    }

    /** The sum of the columns times these coefficients. */
    default double[] times(double[] coefficients) {
        double[] product = new double[rows()];
        forEachRun((run, from) -> System.arraycopy(Matrices.times(coefficients, run), 0, product, from, run[0].length));
        return product;
    }

    /** The same for several vectors of coefficients, as [vector][row]. */
    default double[][] times(double[][] coefficients) {
        return Arrays.stream(coefficients).map(this::times).toArray(double[][]::new);
    }

    /** A view with each run changed, by a function that also gets the position of the run's first row. */
    default Columns map(BiFunction<double[][], Integer, double[][]> change) {
        Columns source = this;
        return new Columns() {
            @Override
            public int rows() {
                return source.rows();
            }

            @Override
            public double[][] between(int from, int to) {
                return change.apply(source.between(from, to), from);
            }
        };
    }

    /** The factor of a whole sample's weighted columns, by QR decomposition. */
    static QrFactor factor(WeightedSample<? extends Columns> sample) {
        return sample.reduce(
                (columns, weights) -> {
                    QrFactor factor = QrFactor.empty(columns.between(0, 0).length);
                    for (int from = 0; from < columns.rows(); from += RUN) {
                        int to = Math.min(columns.rows(), from + RUN);
                        factor = factor.plus(columns.between(from, to), Arrays.copyOfRange(weights.values(), from, to));
                    }
                    return factor;
                },
                QrFactor::merge);
    }
}

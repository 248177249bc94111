package dev.flypaper.numeric;

import java.io.Serializable;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.netlib.util.intW;

/**
 * The factor R of a QR decomposition of weighted columns, so that R'R = X'WX without squaring X's condition number.
 * The factors of two blocks of rows merge into the factor of both.
 *
 * @param rows upper triangular
 */
public record QrFactor(double[][] rows) implements Serializable {
    /** A column is dependent when earlier ones leave less than this share of its length. */
    public static final double DEPENDENT = 1e-9;

    private static final int ROWS_AT_ONCE = 512;

    /** The factor of no rows. */
    public static QrFactor empty(int size) {
        return new QrFactor(new double[size][size]);
    }

    public static QrFactor of(double[][] columns, double[] weights) {
        return empty(columns.length).plus(columns, weights);
    }

    /** With more rows, which are given by column. */
    public QrFactor plus(double[][] columns, double[] weights) {
        QrFactor factor = this;
        int step = Math.max(ROWS_AT_ONCE, 8 * rows.length);
        for (int from = 0; from < weights.length; from += step) {
            double[][] block = new double[rows.length][Math.min(step, weights.length - from)];
            double[] roots = Arrays.stream(weights, from, Math.min(weights.length, from + step))
                    .map(Math::sqrt)
                    .toArray();
            for (int j = 0; j < block.length; j++) {
                for (int i = 0; i < roots.length; i++) {
                    block[j][i] = roots[i] * columns[j][from + i];
                }
            }
            factor = factor.above(block);
        }
        return factor;
    }

    /** With one more row, which is 0 but in one column. Givens rotations take it in, at the cost of one triangle. */
    public QrFactor plusRow(int column, double value) {
        double[][] factor = Matrices.scaled(1, rows);
        double[] added = new double[rows.length];
        added[column] = value;
        for (int j = column; j < rows.length; j++) {
            double radius = Math.hypot(factor[j][j], added[j]);
            if (radius > 0) {
                double cosine = factor[j][j] / radius;
                double sine = added[j] / radius;
                for (int k = j; k < rows.length; k++) {
                    double above = factor[j][k];
                    factor[j][k] = cosine * above + sine * added[k];
                    added[k] = cosine * added[k] - sine * above;
                }
            }
        }
        return new QrFactor(factor);
    }

    public QrFactor merge(QrFactor other) {
        return above(Matrices.transpose(other.rows));
    }

    /** Factors this factor stacked on further rows, which are given by column. */
    private QrFactor above(double[][] columns) {
        int size = rows.length;
        if (size == 0) {
            return this;
        }
        int height = size + columns[0].length;
        double[] stack = new double[height * size];
        for (int j = 0; j < size; j++) {
            for (int i = 0; i <= j; i++) {
                stack[j * height + i] = rows[i][j];
            }
            System.arraycopy(columns[j], 0, stack, j * height + size, height - size);
        }
        double[] work = new double[64 * size];
        Netlib.lapack(size).dgeqrf(height, size, stack, height, new double[size], work, work.length, new intW(0));
        double[][] factor = new double[size][size];
        for (int i = 0; i < size; i++) {
            double sign = stack[i * height + i] < 0 ? -1 : 1;
            for (int j = i; j < size; j++) {
                factor[i][j] = sign * stack[j * height + i];
            }
        }
        return new QrFactor(factor);
    }

    /** The factor of some of the columns, in the order given. */
    public QrFactor select(int[] columns) {
        double[][] byColumn = Matrices.transpose(rows);
        return empty(columns.length)
                .above(Arrays.stream(columns).mapToObj(j -> byColumn[j]).toArray(double[][]::new));
    }

    /** A column's weighted Euclidean length. */
    public double length(int column) {
        double sum = 0;
        for (int i = 0; i <= column; i++) {
            sum += rows[i][column] * rows[i][column];
        }
        return Math.sqrt(sum);
    }

    /** The first column that is a combination of earlier ones. */
    public OptionalInt firstDependent() {
        return IntStream.range(0, rows.length).filter(this::isDependent).findFirst();
    }

    public boolean isDependent(int column) {
        return !(rows[column][column] > DEPENDENT * length(column));
    }

    /**
     * For columns from which effects were taken out: the factor with zeros for what is only rounding beside the
     * columns' lengths before that.
     */
    public QrFactor withoutRounding(double[] lengths) {
        double[][] cleared = Matrices.scaled(1, rows);
        for (int j = 0; j < rows.length; j++) {
            double rounding = DEPENDENT * lengths[j];
            for (int i = length(j) > rounding ? j : 0; i <= j && !(rows[j][j] > rounding); i++) {
                cleared[i][j] = 0;
            }
        }
        return new QrFactor(cleared);
    }

    /** The factor of the first columns. */
    public QrFactor leading(int count) {
        return new QrFactor(Arrays.stream(rows, 0, count)
                .map(row -> Arrays.copyOf(row, count))
                .toArray(double[][]::new));
    }

    /** The least-squares coefficients of a column on the first {@code count} columns. */
    public double[] regress(int column, int count) {
        double[] side = new double[count];
        Arrays.setAll(side, i -> rows[i][column]);
        return solve(side);
    }

    /** Solves with the leading block of R that is as large as the right-hand side. */
    public double[] solve(double[] side) {
        double[] solution = side.clone();
        for (int i = side.length - 1; i >= 0; i--) {
            for (int j = i + 1; j < side.length; j++) {
                solution[i] -= rows[i][j] * solution[j];
            }
            solution[i] /= rows[i][i];
        }
        return solution;
    }

    /** R⁻¹. */
    public double[][] inverse() {
        return Matrices.transpose(
                Arrays.stream(Matrices.identity(rows.length)).map(this::solve).toArray(double[][]::new));
    }
}

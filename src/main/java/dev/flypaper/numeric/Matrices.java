package dev.flypaper.numeric;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Arithmetic on small dense vectors and matrices. A matrix is an array of rows. */
public final class Matrices {
    private Matrices() {}

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    /** A new a + scale·b. */
    public static double[] plus(double[] a, double scale, double[] b) {
        double[] sum = a.clone();
        addTo(sum, scale, b);
        return sum;
    }

    /** A new a + b. */
    public static double[][] plus(double[][] a, double[][] b) {
        double[][] sum = new double[a.length][];
        Arrays.setAll(sum, i -> plus(a[i], 1, b[i]));
        return sum;
    }

    /** Adds scale·b to the target in place. */
    public static void addTo(double[] target, double scale, double[] b) {
        for (int i = 0; i < target.length; i++) {
            target[i] += scale * b[i];
        }
    }

    /** Adds scale·ab' to the target in place. */
    public static void addOuter(double[][] target, double scale, double[] a, double[] b) {
        for (int i = 0; i < a.length; i++) {
            addTo(target[i], scale * a[i], b);
        }
    }

    public static double[] scaled(double scale, double[] a) {
        return plus(new double[a.length], scale, a);
    }

    public static double[][] scaled(double scale, double[][] a) {
        return Arrays.stream(a).map(row -> scaled(scale, row)).toArray(double[][]::new);
    }

    public static double[] times(double[][] a, double[] x) {
        double[] product = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            product[i] = dot(a[i], x);
        }
        return product;
    }

    /** The row vector x'a. It skips the zeros of x, of which a factor's dummies leave many. */
    public static double[] times(double[] x, double[][] a) {
        double[] product = new double[a.length == 0 ? 0 : a[0].length];
        for (int i = 0; i < a.length; i++) {
            if (x[i] != 0) {
                addTo(product, x[i], a[i]);
            }
        }
        return product;
    }

    public static double[][] times(double[][] a, double[][] b) {
        return Arrays.stream(a).map(row -> times(row, b)).toArray(double[][]::new);
    }

    /** x'ax. */
    public static double quadratic(double[][] a, double[] x) {
        return dot(times(x, a), x);
    }

    /** bread · meat · bread'. */
    public static double[][] sandwich(double[][] bread, double[][] meat) {
        return Arrays.stream(bread).map(row -> times(bread, times(row, meat))).toArray(double[][]::new);
    }

    public static double[][] transpose(double[][] a) {
        double[][] transposed = new double[a.length == 0 ? 0 : a[0].length][a.length];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < transposed.length; j++) {
                transposed[j][i] = a[i][j];
            }
        }
        return transposed;
    }

    /** For a small matrix this is several times as quick as {@code new double[rows][columns]}, which calls into the JVM. */
    public static double[][] zeros(int rows, int columns) {
        double[][] zeros = new double[rows][];
        for (int i = 0; i < rows; i++) {
            zeros[i] = new double[columns];
        }
        return zeros;
    }

    public static double[][] identity(int size) {
        double[][] identity = zeros(size, size);
        for (int i = 0; i < size; i++) {
            identity[i][i] = 1;
        }
        return identity;
    }

    public static double[] filled(int size, double value) {
        double[] values = new double[size];
        Arrays.fill(values, value);
        return values;
    }

    public static boolean isFinite(double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    /** The rows end to end. LAPACK reads that as the transpose. */
    public static double[] flatten(double[][] a) {
        int columns = a.length == 0 ? 0 : a[0].length;
        double[] flat = new double[a.length * columns];
        for (int i = 0; i < a.length; i++) {
            System.arraycopy(a[i], 0, flat, i * columns, columns);
        }
        return flat;
    }

    /** The inverse of {@link #flatten}. */
    public static double[][] unflatten(double[] flat, int rows, int columns) {
        double[][] a = new double[rows][];
        Arrays.setAll(a, i -> Arrays.copyOfRange(flat, i * columns, (i + 1) * columns));
        return a;
    }

    /** With zeros added on the right and below, up to a size. */
    public static double[][] padded(double[][] a, int rows, int columns) {
        return IntStream.range(0, rows)
                .mapToObj(i -> i < a.length ? Arrays.copyOf(a[i], columns) : new double[columns])
                .toArray(double[][]::new);
    }

    /** The product of each pair of elements. */
    public static double[] product(double[] a, double[] b) {
        double[] product = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            product[i] = a[i] * b[i];
        }
        return product;
    }

    /** A new vector of the elements at these positions, which may repeat. */
    public static double[] select(double[] values, int[] positions) {
        double[] selected = new double[positions.length];
        for (int i = 0; i < selected.length; i++) {
            selected[i] = values[positions[i]];
        }
        return selected;
    }

    public static double[] diagonal(double[][] a) {
        return IntStream.range(0, a.length).mapToDouble(j -> a[j][j]).toArray();
    }

    /** Copies what is below the diagonal above it, and returns the matrix. */
    public static double[][] symmetrize(double[][] a) {
        for (int j = 0; j < a.length; j++) {
            for (int k = 0; k < j; k++) {
                a[k][j] = a[j][k];
            }
        }
        return a;
    }
}

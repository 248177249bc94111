package dev.flypaper.numeric;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link WeightedGram} on the Vector API, in tiles of three columns by four. Twelve sums stay in registers, even where there
 * are only sixteen, and each load feeds three or four of them.
 */
final class VectorWeightedGram implements WeightedGram {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    @Override
    public void add(double[][] sums, double[][] columns, double[] weights) {
        int size = columns.length;
        int whole = weights.length / WIDTH * WIDTH;
        double[] lanes = new double[12 * WIDTH];
        for (int top = 0; top < size; top += 3) {
            for (int left = top; left < size; left += 4) {
                tile(columns, top, left, weights, whole, lanes);
                for (int j = top; j < Math.min(top + 3, size); j++) {
                    for (int k = left; k < Math.min(left + 4, size); k++) {
                        double sum = 0;
                        for (int lane = 0; lane < WIDTH; lane++) {
                            sum += lanes[((j - top) * 4 + k - left) * WIDTH + lane];
                        }
                        for (int i = whole; i < weights.length; i++) {
                            sum += weights[i] * columns[j][i] * columns[k][i];
                        }
                        sums[j][k] += sum;
                    }
                }
            }
        }
    }

    /** A tile that overhangs the last column repeats it. */
    private static void tile(double[][] columns, int top, int left, double[] weights, int count, double[] lanes) {
        int last = columns.length - 1;
        double[] top0 = columns[top];
        double[] top1 = columns[Math.min(top + 1, last)];
        double[] top2 = columns[Math.min(top + 2, last)];
        double[] left0 = columns[left];
        double[] left1 = columns[Math.min(left + 1, last)];
        double[] left2 = columns[Math.min(left + 2, last)];
        double[] left3 = columns[Math.min(left + 3, last)];
        DoubleVector zero = DoubleVector.zero(SPECIES);
        DoubleVector a0 = zero, a1 = zero, a2 = zero, a3 = zero;
        DoubleVector b0 = zero, b1 = zero, b2 = zero, b3 = zero;
        DoubleVector c0 = zero, c1 = zero, c2 = zero, c3 = zero;
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector weight = DoubleVector.fromArray(SPECIES, weights, i);
            DoubleVector a = DoubleVector.fromArray(SPECIES, top0, i).mul(weight);
            DoubleVector b = DoubleVector.fromArray(SPECIES, top1, i).mul(weight);
            DoubleVector c = DoubleVector.fromArray(SPECIES, top2, i).mul(weight);
            DoubleVector value = DoubleVector.fromArray(SPECIES, left0, i);
            a0 = a.fma(value, a0);
            b0 = b.fma(value, b0);
            c0 = c.fma(value, c0);
            value = DoubleVector.fromArray(SPECIES, left1, i);
            a1 = a.fma(value, a1);
            b1 = b.fma(value, b1);
            c1 = c.fma(value, c1);
            value = DoubleVector.fromArray(SPECIES, left2, i);
            a2 = a.fma(value, a2);
            b2 = b.fma(value, b2);
            c2 = c.fma(value, c2);
            value = DoubleVector.fromArray(SPECIES, left3, i);
            a3 = a.fma(value, a3);
            b3 = b.fma(value, b3);
            c3 = c.fma(value, c3);
        }
        a0.intoArray(lanes, 0);
        a1.intoArray(lanes, WIDTH);
        a2.intoArray(lanes, 2 * WIDTH);
        a3.intoArray(lanes, 3 * WIDTH);
        b0.intoArray(lanes, 4 * WIDTH);
        b1.intoArray(lanes, 5 * WIDTH);
        b2.intoArray(lanes, 6 * WIDTH);
        b3.intoArray(lanes, 7 * WIDTH);
        c0.intoArray(lanes, 8 * WIDTH);
        c1.intoArray(lanes, 9 * WIDTH);
        c2.intoArray(lanes, 10 * WIDTH);
        c3.intoArray(lanes, 11 * WIDTH);
    }
}

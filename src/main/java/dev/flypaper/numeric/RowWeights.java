package dev.flypaper.numeric;

import java.io.Serializable;

/** A weight for each row, none of them negative. Kernels read them a tile at a time, so they need not be held as doubles. */
public sealed interface RowWeights extends Serializable permits RealWeights, DrawCounts {
    static RowWeights of(double[] values) {
        return new RealWeights(values);
    }

    /** Whole numbers from 0 to 127. */
    static RowWeights counted(byte[] counts) {
        return new DrawCounts(counts);
    }

    /** The same weights in another order, with each at its row's place and 0 at the other places. */
    RowWeights movedTo(int[] places, int length);

    /** Copies the weights of consecutive rows to the front of an array. */
    void copy(int from, int count, double[] into);

    /** The same in single precision. */
    void copy(int from, int count, float[] into);

    /** Copies only the weights that are not 0, and their places counted from the first row. Returns how many there are. */
    int copyPositive(int from, int count, int[] places, double[] into);

    /** All of them, in an array that is shared: never write to it. */
    double[] values();

    double total();

    /** The sample's weights where these are 0, and 0 elsewhere. */
    RowWeights leftOutOf(RowWeights sample);
}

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

    /** Copies the weights of these rows to the places from {@code at} on. */
    void gather(int[] rows, double[] into, int at);

    /** The same, in single precision. */
    void gather(int[] rows, float[] into, int at);

    /** All of them, in an array that is shared: never write to it. */
    double[] values();

    double total();

    /** The sample's weights where these are 0, and 0 elsewhere. */
    RowWeights leftOutOf(RowWeights sample);
}

package dev.flypaper.numeric;

import java.util.List;

/** Adds up X'WX for the same columns under several vectors of weights. No vector's sums depend on the other vectors. */
public interface BatchGram {
    /** With more columns, the sums of a whole group would not stay in the cache. */
    int MOST_COLUMNS_IN_A_GROUP = 64;

    /** How many vectors of weights are best taken together. A narrow design is so quick that what they share must be spread over many. */
    static int bestGroup(int size) {
        return size <= MOST_COLUMNS_IN_A_GROUP ? 128 : 16;
    }

    /**
     * The quickest kernel for this many columns.
     *
     * @param grouped whether vectors of weights usually come several at a time. The two kernels round differently, so the
     *     choice cannot go by how many there happen to be
     */
    static BatchGram of(int size, List<RowWeights> weights, boolean grouped) {
        return grouped && size <= MOST_COLUMNS_IN_A_GROUP
                ? KernelSelector.<BatchGram>choose(
                        () -> new VectorBatchGram(size, weights), () -> new SeparateGrams(size, weights))
                : new SeparateGrams(size, weights);
    }

    /** Adds the first rows of some columns, whose weights begin at a place. */
    void add(double[][] columns, int from, int count);

    /** The whole symmetric matrix for each vector of weights. */
    double[][][] sums();
}

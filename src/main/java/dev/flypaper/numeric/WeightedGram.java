package dev.flypaper.numeric;

/** Adds X'WX to the upper triangle of a matrix. What it leaves below the diagonal means nothing. */
@FunctionalInterface
public interface WeightedGram {
    WeightedGram BEST =
            KernelSelector.<WeightedGram>choose(() -> new VectorWeightedGram(), () -> WeightedGram::addPlainly);

    void add(double[][] sums, double[][] columns, double[] weights);

    /** The whole symmetric matrix. */
    static double[][] of(double[][] columns, double[] weights) {
        double[][] products = new double[columns.length][columns.length];
        BEST.add(products, columns, weights);
        return Matrices.symmetrize(Matrices.transpose(products));
    }

    /** The plain kernel, and the reference for the vector one. */
    static void addPlainly(double[][] sums, double[][] columns, double[] weights) {
        ArrayMath math = new ScalarArrayMath();
        double[] weighted = new double[weights.length];
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            for (int i = 0; i < weights.length; i++) {
                weighted[i] = weights[i] * column[i];
            }
            for (int k = j; k < columns.length; k++) {
                sums[j][k] += math.dot(weighted, columns[k], weights.length);
            }
        }
    }
}

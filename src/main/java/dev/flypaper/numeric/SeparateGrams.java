package dev.flypaper.numeric;

import java.util.Arrays;
import java.util.List;

/** {@link BatchGram} for one vector of weights after another. It is the reference for {@link VectorBatchGram}. */
final class SeparateGrams implements BatchGram {
    private final List<RowWeights> weights;
    private final double[][][] sums;

    SeparateGrams(int size, List<RowWeights> weights) {
        this.weights = weights;
        sums = new double[weights.size()][size][size];
    }

    @Override
    public void add(double[][] columns, int from, int count) {
        double[] own = new double[count];
        for (int k = 0; k < sums.length; k++) {
            weights.get(k).copy(from, count, own);
            WeightedGram.BEST.add(sums[k], columns, own);
        }
    }

    @Override
    public double[][][] sums() {
        return Arrays.stream(sums)
                .map(upper -> Matrices.symmetrize(Matrices.transpose(upper)))
                .toArray(double[][][]::new);
    }
}

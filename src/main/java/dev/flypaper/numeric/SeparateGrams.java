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
    public void add(double[][] columns, int[] positions) {
        double[] own = new double[positions.length];
        for (int k = 0; k < sums.length; k++) {
            weights.get(k).gather(positions, own, 0);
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

package dev.flypaper.model.leastsquares;

import dev.flypaper.design.Columns;
import dev.flypaper.design.DesignMatrix;
import dev.flypaper.design.Whitening;
import dev.flypaper.numeric.BatchGram;
import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.numeric.WeightedGram;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Factors resampled columns X as stably as a QR decomposition, at the cost of cross-products. The full sample's factor R
 * makes Q = XR⁻¹ orthonormal, so a resample's Q'WQ = U'U is near the identity, and UR is the factor of its X. A resample
 * that leaves Q far from orthonormal is decomposed afresh, which also reveals any collinear column exactly.
 */
public record PreconditionedCholeskyQr(Whitening whitening) implements Serializable {

    /** Cross-products lose about as many digits as their smallest pivot has zeros. */
    private static final double LEAST_PIVOT = 1e-5;

    public PreconditionedCholeskyQr(QrFactor sample) {
        this(Whitening.orthonormal(sample));
    }

    public OrthonormalBlock whiten(DesignMatrix columns) {
        List<double[][]> runs = new ArrayList<>();
        columns.forEachRun((run, from) -> runs.add(whitening.apply(run)));
        return new OrthonormalBlock(columns, runs);
    }

    /** The factor of one sample's columns, which were whitened once for all. */
    public QrFactor factor(WeightedSample<OrthonormalBlock> rows) {
        return factor(Resamples.of(rows)).get(0);
    }

    /** Each resample's factor of columns that were whitened once for all. */
    public List<QrFactor> factor(Resamples<OrthonormalBlock> resamples) {
        int count = resamples.size();

        double[][][] products = resamples.blocks().reduce(batch -> products(batch, count), (first, second) -> {
            Arrays.setAll(first, index -> Matrices.plus(first[index], second[index]));
            return first;
        });
        return IntStream.range(0, count)
                .mapToObj(k -> factor(products[k], resamples.get(k), OrthonormalBlock::columns))
                .toList();
    }

    /** The factor of one sample's columns, which are made in the pass. */
    public <B> QrFactor factor(WeightedSample<B> rows, Blocks.Pass<B, Columns> columns) {
        double[][] products =
                rows.reduce((block, weights) -> products(columns.over(block), weights.values()), Matrices::plus);
        return factor(products, rows, columns);
    }

    private double[][] products(Columns columns, double[] weights) {
        double[][] sums = new double[size()][size()];
        columns.forEachRun((run, from) -> WeightedGram.BEST.add(sums, whitening.apply(run), run(weights, from)));
        return sums;
    }

    private double[][][] products(Resamples.WeightedBlock<OrthonormalBlock> batch, int count) {
        BatchGram gram = BatchGram.of(size(), batch.first(count), batch.grouped());
        int from = 0;
        for (double[][] run : batch.block().runs()) {
            gram.add(run, from, run[0].length);
            from += run[0].length;
        }
        return gram.sums();
    }

    private static double[] run(double[] values, int from) {
        return Arrays.copyOfRange(values, from, Math.min(values.length, from + Columns.RUN));
    }

    /** UR, unless that would lose accuracy. */
    private <B> QrFactor factor(double[][] products, WeightedSample<B> rows, Blocks.Pass<B, Columns> columns) {
        double least =
                LEAST_PIVOT * Arrays.stream(Matrices.diagonal(products)).max().orElse(0);
        return Cholesky.of(products)
                .map(Cholesky::upper)
                .filter(upper -> Arrays.stream(Matrices.diagonal(upper)).allMatch(root -> root * root > least))
                .map(upper -> new QrFactor(Matrices.times(upper, whitening.factor())))
                .orElseGet(() -> Columns.factor(rows.map((block, weights) -> columns.over(block))));
    }

    int size() {
        return whitening.factor().length;
    }
}

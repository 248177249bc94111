package dev.flypaper.model.leastsquares;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.numeric.WeightedGram;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Factors resampled columns X as stably as a QR decomposition, at the cost of cross-products. The full sample's factor R
 * makes Q = XR⁻¹ orthonormal, so a resample's Q'WQ = U'U is near the identity, and UR is the factor of its X. A
 * resample that leaves Q far from orthonormal is decomposed afresh, which also reveals any collinear column exactly.
 */
public final class PreconditionedCholeskyQr implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Cross-products lose about as many digits as their smallest pivot has zeros. */
    private static final double LEAST_PIVOT = 1e-5;

    private static final int ROWS_IN_CHUNK = 1024;

    /** How many resamples go through a chunk while it is in the cache. Their weights are held together. */
    private static final int TOGETHER = 8;

    /** Makes a block's columns for the resample with this index. */
    @FunctionalInterface
    public interface Columns<B> extends Serializable {
        double[][] of(B block, int index);
    }

    private final double[][] factor;

    /** Any invertible factor would serve, so a dependent column, such as an outcome fitted exactly, is allowed. */
    public PreconditionedCholeskyQr(QrFactor sample) {
        factor = Matrices.scaled(1, sample.rows());
        for (int j = 0; j < factor.length; j++) {
            if (!(factor[j][j] > QrFactor.DEPENDENT * sample.length(j))) {
                factor[j][j] = sample.length(j) > 0 ? sample.length(j) : 1;
            }
        }
    }

    /** The factor by QR decomposition. */
    public static QrFactor decompose(WeightedSample<double[][]> rows) {
        return rows.reduce((columns, weights) -> QrFactor.of(columns, weights.values()), QrFactor::merge);
    }

    public int batchSize() {
        return TOGETHER;
    }

    public OrthonormalBlock whiten(double[][] columns) {
        double[][][] chunks = new double[(columns[0].length + ROWS_IN_CHUNK - 1) / ROWS_IN_CHUNK][][];
        Arrays.setAll(chunks, chunk -> whiten(columns, chunk * ROWS_IN_CHUNK));
        return new OrthonormalBlock(columns, chunks);
    }

    /** The factor of one sample's whitened columns. */
    public QrFactor factor(WeightedSample<OrthonormalBlock> rows) {
        Blocks<Resamples.Batch<OrthonormalBlock>> blocks =
                rows.blocks().map(part -> new Resamples.Batch<>(part.block(), index -> part.weights()));
        return factor(new Resamples<>(1, blocks)).get(0);
    }

    /** Each resample's factor of columns that were whitened once for all. */
    public List<QrFactor> factor(Resamples<OrthonormalBlock> resamples) {
        int count = resamples.size();
        double[][][] products =
                resamples.blocks().reduce(batch -> products(batch, count), PreconditionedCholeskyQr::add);
        return IntStream.range(0, count)
                .mapToObj(index -> triangle(products[index])
                        .orElseGet(() -> decompose(resamples.get(index).map((block, weights) -> block.columns()))))
                .toList();
    }

    /** Each resample's factor of columns that depend on the resample. */
    public <B> List<QrFactor> factor(Resamples<B> resamples, Columns<B> columns) {
        int count = resamples.size();
        double[][][] products = resamples
                .blocks()
                .reduce(
                        batch -> IntStream.range(0, count)
                                .mapToObj(index -> products(
                                        columns.of(batch.block(), index),
                                        batch.weights().apply(index).values()))
                                .toArray(double[][][]::new),
                        PreconditionedCholeskyQr::add);
        return IntStream.range(0, count)
                .mapToObj(index -> triangle(products[index])
                        .orElseGet(() ->
                                decompose(resamples.get(index).map((block, weights) -> columns.of(block, index)))))
                .toList();
    }

    /** The factor of one sample's columns, which are made in the pass. */
    public <B> QrFactor factor(WeightedSample<B> rows, WeightedSample.Pass<B, double[][]> columns) {
        double[][] products = rows.reduce(
                (block, weights) -> products(columns.over(block, weights), weights.values()), Matrices::plus);
        return triangle(products).orElseGet(() -> decompose(rows.map(columns)));
    }

    /** Forward substitution, on the chunk that starts at this row. */
    private double[][] whiten(double[][] columns, int from) {
        double[][] chunk = new double[factor.length][];
        for (int j = 0; j < chunk.length; j++) {
            double[] column = run(columns[j], from);
            for (int k = 0; k < j; k++) {
                Matrices.addTo(column, -factor[k][j], chunk[k]);
            }
            double scale = 1 / factor[j][j];
            for (int i = 0; i < column.length; i++) {
                column[i] *= scale;
            }
            chunk[j] = column;
        }
        return chunk;
    }

    private double[][] products(double[][] columns, double[] weights) {
        double[][] sums = new double[factor.length][factor.length];
        for (int from = 0; from < weights.length; from += ROWS_IN_CHUNK) {
            WeightedGram.BEST.add(sums, whiten(columns, from), run(weights, from));
        }
        return sums;
    }

    private static double[][][] products(Resamples.Batch<OrthonormalBlock> batch, int count) {
        double[][][] chunks = batch.block().chunks();
        double[][][] sums = new double[count][chunks[0].length][chunks[0].length];
        double[][] weights = IntStream.range(0, count)
                .mapToObj(index -> batch.weights().apply(index).values())
                .toArray(double[][]::new);
        for (int chunk = 0; chunk < chunks.length; chunk++) {
            for (int k = 0; k < count; k++) {
                WeightedGram.BEST.add(sums[k], chunks[chunk], run(weights[k], chunk * ROWS_IN_CHUNK));
            }
        }
        return sums;
    }

    private static double[] run(double[] values, int from) {
        return Arrays.copyOfRange(values, from, Math.min(values.length, from + ROWS_IN_CHUNK));
    }

    private static double[][][] add(double[][][] first, double[][][] second) {
        Arrays.setAll(first, index -> Matrices.plus(first[index], second[index]));
        return first;
    }

    /** UR, by a Cholesky decomposition that consumes the cross-products. Empty when it would lose accuracy. */
    private Optional<QrFactor> triangle(double[][] products) {
        int size = factor.length;
        double largest = 0;
        for (int j = 0; j < size; j++) {
            largest = Math.max(largest, products[j][j]);
        }
        double[][] rows = new double[size][size];
        for (int j = 0; j < size; j++) {
            double[] pivots = products[j];
            if (!(pivots[j] > LEAST_PIVOT * largest)) {
                return Optional.empty();
            }
            double root = Math.sqrt(pivots[j]);
            for (int k = j; k < size; k++) {
                Matrices.addTo(rows[j], pivots[k] / root, factor[k]);
                if (k > j) {
                    Matrices.addTo(products[k], -pivots[k] / pivots[j], pivots);
                }
            }
        }
        return Optional.of(new QrFactor(rows));
    }
}

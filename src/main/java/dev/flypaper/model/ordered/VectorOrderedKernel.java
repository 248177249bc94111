package dev.flypaper.model.ordered;

import static jdk.incubator.vector.DoubleVector.fromArray;

import dev.flypaper.model.likelihood.BatchObjective.EvaluationRequest;
import dev.flypaper.model.likelihood.BatchObjective.Need;
import dev.flypaper.model.ordered.OrderedBlock.Tile;
import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RowWeights;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Takes four requests through each tile together, so that the index and the gradient are matrix products that keep their
 * sums in registers. Rows lie across the lanes.
 */
final class VectorOrderedKernel implements OrderedKernel {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();
    private static final int GROUP = 4;

    @Override
    public double[][] evaluate(OrderedBlock block, List<RowWeights> weights, List<EvaluationRequest> requests) {
        int columns = block.columns();
        int groups = (requests.size() + GROUP - 1) / GROUP;
        double[][] sums = new double[requests.size()][requests.get(0).point().length + 1];
        double[][] slopes = new double[groups][columns * GROUP];
        for (int k = 0; k < sums.length; k++) {
            for (int j = 0; j < columns; j++) {
                slopes[k / GROUP][j * GROUP + k % GROUP] = requests.get(k).point()[j];
            }
        }
        double[][] lanes = new double[groups][columns * GROUP * WIDTH];
        double[][] values = new double[GROUP][OrderedBlock.SCRATCH];
        double[] own = new double[OrderedBlock.SCRATCH];
        int[] places = new int[OrderedBlock.TILE_ROWS];
        VectorOrderedRows rows = new VectorOrderedRows(block);
        // Resamples all begin at the sample's estimate, so their first pass shares one index and one Φ for each row.
        boolean shared = requests.stream()
                .allMatch(request -> request.need() != Need.VALUE
                        && Arrays.equals(request.point(), requests.get(0).point()));
        boolean needsGradient = requests.stream().anyMatch(request -> request.need() != Need.VALUE);
        for (Tile tile : block.tiles()) {
            for (int group = 0; group < groups; group++) {
                for (int i = 0; i < tile.length() && !(shared && group > 0); i += 2 * WIDTH) {
                    index(tile.x(), tile.length(), i, slopes[group], values);
                }
                for (int k = group * GROUP; k < Math.min(sums.length, (group + 1) * GROUP); k++) {
                    EvaluationRequest request = requests.get(k);
                    double[] index = values[k % GROUP];
                    RowWeights all = weights.get(request.resample());
                    int count = tile.length();
                    if (request.need() == Need.VALUE) {
                        count = keepWeighted(all.copyPositive(tile.offset(), count, places, own), places, own, index);
                    } else {
                        all.copy(tile.offset(), count, own);
                    }
                    if (k == 0 || !shared) {
                        rows.locate(tile.level(), request.point(), index, count);
                    }
                    if (!rows.differentiate(request, own, index, sums[k])) {
                        all.copy(tile.offset(), tile.length(), own);
                        ScalarOrderedKernel.differentiate(block, tile, request.point(), own, index, sums[k]);
                    }
                }
                for (int j = 0; j < columns && needsGradient; j += 5) {
                    for (int k = 0; k < Math.min(GROUP, sums.length - group * GROUP); k += 2) {
                        addColumns(tile.x(), tile.length(), j, columns - 1, k, values, lanes[group]);
                    }
                }
            }
        }
        for (int k = 0; k < sums.length; k++) {
            addLanes(lanes[k / GROUP], k % GROUP, columns, sums[k]);
        }
        return sums;
    }

    /**
     * Moves the rows that have weight to the front, and returns their padded count. A value alone is wanted of the
     * rows that a resample leaves out, which are about a third.
     */
    private static int keepWeighted(int count, int[] places, double[] weights, double[] index) {
        for (int k = 0; k < count; k++) {
            index[k] = index[places[k]];
        }
        int padded = ArrayMath.padded(count);
        Arrays.fill(weights, count, padded, 0);
        Arrays.fill(index, count, padded, 0);
        return padded;
    }

    @Override
    public void addCombination(Tile tile, int firstColumn, int count, double[] coefficients, int at, double[] values) {
        double[] x = tile.x();
        int length = tile.length();
        for (int j = 0; j < count; j++) {
            DoubleVector coefficient = DoubleVector.broadcast(SPECIES, coefficients[at + j]);
            for (int i = 0, from = (firstColumn + j) * length; i < length; i += WIDTH) {
                fromArray(SPECIES, x, from + i)
                        .fma(coefficient, fromArray(SPECIES, values, i))
                        .intoArray(values, i);
            }
        }
    }

    @Override
    public void addProducts(Tile tile, int firstColumn, int count, double[] values, double[] sums, int at) {
        double[] x = tile.x();
        int length = tile.length();
        double[] lanes = new double[WIDTH];
        for (int j = 0; j < count; j++) {
            DoubleVector even = DoubleVector.zero(SPECIES);
            DoubleVector odd = even;
            for (int i = 0, from = (firstColumn + j) * length; i < length; i += 2 * WIDTH) {
                even = fromArray(SPECIES, x, from + i).fma(fromArray(SPECIES, values, i), even);
                odd = fromArray(SPECIES, x, from + i + WIDTH).fma(fromArray(SPECIES, values, i + WIDTH), odd);
            }
            even.add(odd).intoArray(lanes, 0);
            sums[at + j] += Matrices.sum(lanes);
        }
    }

    /** q'b for two vectors of rows and four requests, whose slopes are interleaved. */
    private static void index(double[] x, int length, int row, double[] slopes, double[][] index) {
        DoubleVector first0 = DoubleVector.zero(SPECIES);
        DoubleVector first1 = first0;
        DoubleVector first2 = first0;
        DoubleVector first3 = first0;
        DoubleVector second0 = first0;
        DoubleVector second1 = first0;
        DoubleVector second2 = first0;
        DoubleVector second3 = first0;
        for (int j = 0, at = row; j < slopes.length; j += GROUP, at += length) {
            DoubleVector first = fromArray(SPECIES, x, at);
            DoubleVector second = fromArray(SPECIES, x, at + WIDTH);
            DoubleVector slope = DoubleVector.broadcast(SPECIES, slopes[j]);
            first0 = first.fma(slope, first0);
            second0 = second.fma(slope, second0);
            slope = DoubleVector.broadcast(SPECIES, slopes[j + 1]);
            first1 = first.fma(slope, first1);
            second1 = second.fma(slope, second1);
            slope = DoubleVector.broadcast(SPECIES, slopes[j + 2]);
            first2 = first.fma(slope, first2);
            second2 = second.fma(slope, second2);
            slope = DoubleVector.broadcast(SPECIES, slopes[j + 3]);
            first3 = first.fma(slope, first3);
            second3 = second.fma(slope, second3);
        }
        first0.intoArray(index[0], row);
        first1.intoArray(index[1], row);
        first2.intoArray(index[2], row);
        first3.intoArray(index[3], row);
        second0.intoArray(index[0], row + WIDTH);
        second1.intoArray(index[1], row + WIDTH);
        second2.intoArray(index[2], row + WIDTH);
        second3.intoArray(index[3], row + WIDTH);
    }

    /**
     * Adds Σ value·q for five columns and two requests, lane by lane. Columns beyond the last repeat it, and store the same sums again.
     * With more than ten sums, a processor that has 16 vector registers keeps some in memory, and takes twice as long.
     */
    private static void addColumns(
            double[] x, int length, int column, int last, int request, double[][] values, double[] lanes) {
        double[] values0 = values[request], values1 = values[request + 1];
        int columnB = Math.min(column + 1, last),
                columnC = Math.min(column + 2, last),
                columnD = Math.min(column + 3, last),
                columnE = Math.min(column + 4, last);
        int atA = (column * GROUP + request) * WIDTH,
                atB = (columnB * GROUP + request) * WIDTH,
                atC = (columnC * GROUP + request) * WIDTH,
                atD = (columnD * GROUP + request) * WIDTH,
                atE = (columnE * GROUP + request) * WIDTH;
        DoubleVector a0 = fromArray(SPECIES, lanes, atA), a1 = fromArray(SPECIES, lanes, atA + WIDTH);
        DoubleVector b0 = fromArray(SPECIES, lanes, atB), b1 = fromArray(SPECIES, lanes, atB + WIDTH);
        DoubleVector c0 = fromArray(SPECIES, lanes, atC), c1 = fromArray(SPECIES, lanes, atC + WIDTH);
        DoubleVector d0 = fromArray(SPECIES, lanes, atD), d1 = fromArray(SPECIES, lanes, atD + WIDTH);
        DoubleVector e0 = fromArray(SPECIES, lanes, atE), e1 = fromArray(SPECIES, lanes, atE + WIDTH);
        for (int i = 0; i < length; i += WIDTH) {
            DoubleVector first = fromArray(SPECIES, values0, i);
            DoubleVector second = fromArray(SPECIES, values1, i);
            DoubleVector q = fromArray(SPECIES, x, column * length + i);
            a0 = q.fma(first, a0);
            a1 = q.fma(second, a1);
            q = fromArray(SPECIES, x, columnB * length + i);
            b0 = q.fma(first, b0);
            b1 = q.fma(second, b1);
            q = fromArray(SPECIES, x, columnC * length + i);
            c0 = q.fma(first, c0);
            c1 = q.fma(second, c1);
            q = fromArray(SPECIES, x, columnD * length + i);
            d0 = q.fma(first, d0);
            d1 = q.fma(second, d1);
            q = fromArray(SPECIES, x, columnE * length + i);
            e0 = q.fma(first, e0);
            e1 = q.fma(second, e1);
        }
        a0.intoArray(lanes, atA);
        a1.intoArray(lanes, atA + WIDTH);
        b0.intoArray(lanes, atB);
        b1.intoArray(lanes, atB + WIDTH);
        c0.intoArray(lanes, atC);
        c1.intoArray(lanes, atC + WIDTH);
        d0.intoArray(lanes, atD);
        d1.intoArray(lanes, atD + WIDTH);
        e0.intoArray(lanes, atE);
        e1.intoArray(lanes, atE + WIDTH);
    }

    private static void addLanes(double[] lanes, int slot, int columns, double[] sums) {
        for (int j = 0; j < columns; j++) {
            for (int lane = 0; lane < WIDTH; lane++) {
                sums[j] += lanes[(j * GROUP + slot) * WIDTH + lane];
            }
        }
    }
}

package dev.flypaper.model.ordered;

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
                for (int j = 0; j < columns && needsGradient; j += 3) {
                    addColumns(tile.x(), tile.length(), j, columns - 1, values, lanes[group]);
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
                DoubleVector.fromArray(SPECIES, x, from + i)
                        .fma(coefficient, DoubleVector.fromArray(SPECIES, values, i))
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
                even = DoubleVector.fromArray(SPECIES, x, from + i)
                        .fma(DoubleVector.fromArray(SPECIES, values, i), even);
                odd = DoubleVector.fromArray(SPECIES, x, from + i + WIDTH)
                        .fma(DoubleVector.fromArray(SPECIES, values, i + WIDTH), odd);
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
            DoubleVector first = DoubleVector.fromArray(SPECIES, x, at);
            DoubleVector second = DoubleVector.fromArray(SPECIES, x, at + WIDTH);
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

    /** Adds Σ value·q for three columns and four requests, lane by lane. Columns beyond the last repeat it, and store the same sums again. */
    private static void addColumns(double[] x, int length, int column, int last, double[][] values, double[] lanes) {
        double[] values0 = values[0], values1 = values[1], values2 = values[2], values3 = values[3];
        int columnB = Math.min(column + 1, last), columnC = Math.min(column + 2, last);
        int atA = column * GROUP * WIDTH, atB = columnB * GROUP * WIDTH, atC = columnC * GROUP * WIDTH;
        DoubleVector a0 = DoubleVector.fromArray(SPECIES, lanes, atA);
        DoubleVector a1 = DoubleVector.fromArray(SPECIES, lanes, atA + WIDTH);
        DoubleVector a2 = DoubleVector.fromArray(SPECIES, lanes, atA + 2 * WIDTH);
        DoubleVector a3 = DoubleVector.fromArray(SPECIES, lanes, atA + 3 * WIDTH);
        DoubleVector b0 = DoubleVector.fromArray(SPECIES, lanes, atB);
        DoubleVector b1 = DoubleVector.fromArray(SPECIES, lanes, atB + WIDTH);
        DoubleVector b2 = DoubleVector.fromArray(SPECIES, lanes, atB + 2 * WIDTH);
        DoubleVector b3 = DoubleVector.fromArray(SPECIES, lanes, atB + 3 * WIDTH);
        DoubleVector c0 = DoubleVector.fromArray(SPECIES, lanes, atC);
        DoubleVector c1 = DoubleVector.fromArray(SPECIES, lanes, atC + WIDTH);
        DoubleVector c2 = DoubleVector.fromArray(SPECIES, lanes, atC + 2 * WIDTH);
        DoubleVector c3 = DoubleVector.fromArray(SPECIES, lanes, atC + 3 * WIDTH);
        for (int i = 0; i < length; i += WIDTH) {
            DoubleVector a = DoubleVector.fromArray(SPECIES, x, column * length + i);
            DoubleVector b = DoubleVector.fromArray(SPECIES, x, columnB * length + i);
            DoubleVector c = DoubleVector.fromArray(SPECIES, x, columnC * length + i);
            DoubleVector value = DoubleVector.fromArray(SPECIES, values0, i);
            a0 = a.fma(value, a0);
            b0 = b.fma(value, b0);
            c0 = c.fma(value, c0);
            value = DoubleVector.fromArray(SPECIES, values1, i);
            a1 = a.fma(value, a1);
            b1 = b.fma(value, b1);
            c1 = c.fma(value, c1);
            value = DoubleVector.fromArray(SPECIES, values2, i);
            a2 = a.fma(value, a2);
            b2 = b.fma(value, b2);
            c2 = c.fma(value, c2);
            value = DoubleVector.fromArray(SPECIES, values3, i);
            a3 = a.fma(value, a3);
            b3 = b.fma(value, b3);
            c3 = c.fma(value, c3);
        }
        a0.intoArray(lanes, atA);
        a1.intoArray(lanes, atA + WIDTH);
        a2.intoArray(lanes, atA + 2 * WIDTH);
        a3.intoArray(lanes, atA + 3 * WIDTH);
        b0.intoArray(lanes, atB);
        b1.intoArray(lanes, atB + WIDTH);
        b2.intoArray(lanes, atB + 2 * WIDTH);
        b3.intoArray(lanes, atB + 3 * WIDTH);
        c0.intoArray(lanes, atC);
        c1.intoArray(lanes, atC + WIDTH);
        c2.intoArray(lanes, atC + 2 * WIDTH);
        c3.intoArray(lanes, atC + 3 * WIDTH);
    }

    private static void addLanes(double[] lanes, int slot, int columns, double[] sums) {
        for (int j = 0; j < columns; j++) {
            for (int lane = 0; lane < WIDTH; lane++) {
                sums[j] += lanes[(j * GROUP + slot) * WIDTH + lane];
            }
        }
    }
}

package dev.flypaper.numeric;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link BatchGram} with a vector of weights in each lane. The product of a pair of columns is formed once for all the
 * vectors, and the sums are then a product of matrices: pairs by rows, times rows by vectors of weights.
 */
final class VectorBatchGram implements BatchGram {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    /** Six pairs of columns and two vectors of lanes keep twelve sums in registers. */
    private static final int PAIRS = 6;

    private static final int GROUP = 2 * WIDTH;

    /** The weights and products of this many rows stay in the cache. */
    private static final int ROWS = 128;

    private final int size;
    private final List<RowWeights> weights;
    private final boolean counted;

    /** For each group of vectors, as [row][vector]. */
    private final double[][] interleaved;

    /** For each group of vectors, as [pair][vector]. Pairs run along the rows of the lower triangle. */
    private final double[][] sums;

    /** As [column][row]. */
    private final double[] tile;

    /** As [pair][row]. */
    private final double[] products = new double[PAIRS * ROWS];

    /** One vector's weights, or a group's counts as [eight rows][vector], on their way to being interleaved. */
    private final double[] own = new double[ROWS];

    private final long[] words = new long[ROWS / 8 * GROUP];

    VectorBatchGram(int size, List<RowWeights> weights) {
        counted = weights.stream().allMatch(DrawCounts.class::isInstance);
        this.size = size;
        this.weights = weights;
        tile = new double[size * ROWS];
        int groups = (weights.size() + GROUP - 1) / GROUP;
        interleaved = new double[groups][ROWS * GROUP];
        sums = new double[groups][(size * (size + 1) / 2 + PAIRS) * GROUP];
    }

    @Override
    public void add(double[][] columns, int first, int rows) {
        for (int from = 0; from < rows; from += ROWS) {
            int count = Math.min(ROWS, rows - from);
            for (int group = 0; group < sums.length; group++) {
                List<RowWeights> members =
                        weights.subList(group * GROUP, Math.min(weights.size(), (group + 1) * GROUP));
                if (counted) {
                    interleaveCounts(members, first + from, count, interleaved[group]);
                } else {
                    interleave(members, first + from, count, interleaved[group]);
                }
            }
            for (int j = 0; j < size; j++) {
                System.arraycopy(columns[j], from, tile, j * ROWS, count);
            }
            addPairs(count);
        }
    }

    private void interleave(List<RowWeights> members, int from, int count, double[] into) {
        for (int lane = 0; lane < members.size(); lane++) {
            members.get(lane).copy(from, count, own);
            for (int i = 0; i < ROWS; i++) {
                into[i * GROUP + lane] = own[i];
            }
        }
    }

    /** Eight rows' counts move to their lane as one word. */
    private void interleaveCounts(List<RowWeights> members, int from, int count, double[] into) {
        for (int lane = 0; lane < members.size(); lane++) {
            DrawCounts counts = (DrawCounts) members.get(lane);
            for (int i = 0; i < count; i += 8) {
                words[i / 8 * GROUP + lane] = counts.word(from + i);
            }
        }
        unpack(words, into);
    }

    /** A whole number in the low bits of 2⁵² is a double that is greater by that number. */
    private static void unpack(long[] words, double[] into) {
        for (int i = 0; i < ROWS; i++) {
            for (int lane = 0; lane < GROUP; lane += WIDTH) {
                LongVector.fromArray(LongVector.SPECIES_PREFERRED, words, (i >> 3) * GROUP + lane)
                        .lanewise(VectorOperators.LSHR, 8L * (i & 7))
                        .and(0xFF)
                        .or(Double.doubleToRawLongBits(0x1p52))
                        .reinterpretAsDoubles()
                        .sub(broadcast(SPECIES, 0x1p52))
                        .intoArray(into, i * GROUP + lane);
            }
        }
    }

    /** The last six may hold products that are left from earlier ones. Their sums go to spare places. */
    private void addPairs(int count) {
        for (int j = 0, pair = 0; j < size; j++) {
            for (int k = 0; k <= j; k++, pair++) {
                multiply(tile, j * ROWS, k * ROWS, products, pair % PAIRS * ROWS);
                if (pair % PAIRS == PAIRS - 1 || k == size - 1) {
                    for (int group = 0; group < sums.length; group++) {
                        accumulate(products, interleaved[group], count, sums[group], pair / PAIRS * PAIRS * GROUP);
                    }
                }
            }
        }
    }

    private static void multiply(double[] tile, int first, int second, double[] products, int at) {
        for (int i = 0; i < ROWS; i += WIDTH) {
            fromArray(SPECIES, tile, first + i)
                    .mul(fromArray(SPECIES, tile, second + i))
                    .intoArray(products, at + i);
        }
    }

    private static void accumulate(double[] products, double[] weights, int count, double[] sums, int at) {
        DoubleVector first0 = fromArray(SPECIES, sums, at);
        DoubleVector second0 = fromArray(SPECIES, sums, at + WIDTH);
        DoubleVector first1 = fromArray(SPECIES, sums, at + GROUP);
        DoubleVector second1 = fromArray(SPECIES, sums, at + GROUP + WIDTH);
        DoubleVector first2 = fromArray(SPECIES, sums, at + 2 * GROUP);
        DoubleVector second2 = fromArray(SPECIES, sums, at + 2 * GROUP + WIDTH);
        DoubleVector first3 = fromArray(SPECIES, sums, at + 3 * GROUP);
        DoubleVector second3 = fromArray(SPECIES, sums, at + 3 * GROUP + WIDTH);
        DoubleVector first4 = fromArray(SPECIES, sums, at + 4 * GROUP);
        DoubleVector second4 = fromArray(SPECIES, sums, at + 4 * GROUP + WIDTH);
        DoubleVector first5 = fromArray(SPECIES, sums, at + 5 * GROUP);
        DoubleVector second5 = fromArray(SPECIES, sums, at + 5 * GROUP + WIDTH);
        for (int i = 0; i < count; i++) {
            DoubleVector first = fromArray(SPECIES, weights, i * GROUP);
            DoubleVector second = fromArray(SPECIES, weights, i * GROUP + WIDTH);
            DoubleVector product = broadcast(SPECIES, products[i]);
            first0 = first.fma(product, first0);
            second0 = second.fma(product, second0);
            product = broadcast(SPECIES, products[ROWS + i]);
            first1 = first.fma(product, first1);
            second1 = second.fma(product, second1);
            product = broadcast(SPECIES, products[2 * ROWS + i]);
            first2 = first.fma(product, first2);
            second2 = second.fma(product, second2);
            product = broadcast(SPECIES, products[3 * ROWS + i]);
            first3 = first.fma(product, first3);
            second3 = second.fma(product, second3);
            product = broadcast(SPECIES, products[4 * ROWS + i]);
            first4 = first.fma(product, first4);
            second4 = second.fma(product, second4);
            product = broadcast(SPECIES, products[5 * ROWS + i]);
            first5 = first.fma(product, first5);
            second5 = second.fma(product, second5);
        }
        first0.intoArray(sums, at);
        second0.intoArray(sums, at + WIDTH);
        first1.intoArray(sums, at + GROUP);
        second1.intoArray(sums, at + GROUP + WIDTH);
        first2.intoArray(sums, at + 2 * GROUP);
        second2.intoArray(sums, at + 2 * GROUP + WIDTH);
        first3.intoArray(sums, at + 3 * GROUP);
        second3.intoArray(sums, at + 3 * GROUP + WIDTH);
        first4.intoArray(sums, at + 4 * GROUP);
        second4.intoArray(sums, at + 4 * GROUP + WIDTH);
        first5.intoArray(sums, at + 5 * GROUP);
        second5.intoArray(sums, at + 5 * GROUP + WIDTH);
    }

    @Override
    public double[][][] sums() {
        double[][][] matrices = new double[weights.size()][][];
        Arrays.setAll(matrices, vector -> matrix(sums[vector / GROUP], vector % GROUP));
        return matrices;
    }

    private double[][] matrix(double[] group, int lane) {
        double[][] matrix = new double[size][];
        for (int j = 0, at = lane; j < size; j++) {
            matrix[j] = new double[size];
            for (int k = 0; k <= j; k++, at += GROUP) {
                matrix[j][k] = group[at];
            }
        }
        return Matrices.symmetrize(matrix);
    }
}

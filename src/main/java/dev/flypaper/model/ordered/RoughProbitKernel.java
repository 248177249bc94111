package dev.flypaper.model.ordered;

import dev.flypaper.model.likelihood.BatchObjective;
import dev.flypaper.model.likelihood.BatchObjective.EvaluationRequest;
import dev.flypaper.model.ordered.OrderedBlock.Tile;
import dev.flypaper.numeric.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The probit's gradient in single precision, for the passes that need no value. It has twice the lanes of {@link VectorOrderedKernel}, and
 * shorter polynomials. Eight requests go through each tile together. One instance serves one thread.
 */
final class RoughProbitKernel implements BatchObjective {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();
    private static final int GROUP = 8;

    /** Sums move from single to double precision after this many tiles. */
    private static final int TILES_IN_A_SUM = 16;

    /** Between closer cuts, the difference of two tails loses too many digits. */
    private static final double LEAST_GAP = 0.01;

    private final OrderedBlock block;
    private final BatchObjective exact;
    private final float[][] tiles;
    private final float[][] weights;
    private final float[][] values = new float[GROUP][OrderedBlock.TILE_ROWS];
    private final RoughProbitRows rows = new RoughProbitRows();

    /** @param weights in the frame's order */
    RoughProbitKernel(OrderedBlock block, List<double[]> weights, BatchObjective exact) {
        this.block = block;
        this.exact = exact;
        tiles = block.memo()
                .get(
                        RoughProbitKernel.class,
                        () -> block.tiles().stream()
                                .map(tile -> rounded(tile.x()))
                                .toArray(float[][]::new));
        this.weights = new float[weights.size()][block.paddedRows()];
        for (int k = 0; k < this.weights.length; k++) {
            for (Tile tile : block.tiles()) {
                gather(weights.get(k), tile.rows(), this.weights[k], tile.offset());
            }
        }
    }

    private static float[] rounded(double[] values) {
        float[] rounded = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            rounded[i] = (float) values[i];
        }
        return rounded;
    }

    private static void gather(double[] values, int[] rows, float[] into, int at) {
        for (int i = 0; i < rows.length; i++) {
            into[at + i] = (float) values[rows[i]];
        }
    }

    @Override
    public double[][] evaluate(List<EvaluationRequest> requests) {
        double[][] sums = new double[requests.size()][];
        int[] rough = IntStream.range(0, sums.length)
                .filter(k ->
                        !requests.get(k).needsValue() && hasRoom(requests.get(k).point()))
                .toArray();
        for (int from = 0; from < rough.length; from += GROUP) {
            double[][] found = sum(Arrays.stream(rough, from, Math.min(rough.length, from + GROUP))
                    .mapToObj(requests::get)
                    .toList());
            for (int k = 0; k < found.length; k++) {
                sums[rough[from + k]] = Matrices.isFinite(found[k]) ? found[k] : null;
            }
        }
        int[] rest =
                IntStream.range(0, sums.length).filter(k -> sums[k] == null).toArray();
        if (rest.length > 0) {
            double[][] found =
                    exact.evaluate(Arrays.stream(rest).mapToObj(requests::get).toList());
            for (int k = 0; k < found.length; k++) {
                sums[rest[k]] = found[k];
            }
        }
        return sums;
    }

    private boolean hasRoom(double[] point) {
        return IntStream.range(block.columns() + 1, point.length).allMatch(j -> point[j] - point[j - 1] > LEAST_GAP);
    }

    private double[][] sum(List<EvaluationRequest> group) {
        int columns = block.columns();
        int size = group.get(0).point().length;
        float[] slopes = new float[columns * GROUP];
        for (int k = 0; k < group.size(); k++) {
            for (int j = 0; j < columns; j++) {
                slopes[j * GROUP + k] = (float) group.get(k).point()[j];
            }
        }
        // Resamples all begin at the sample's estimate, so their first pass shares one Φ for each row.
        boolean shared = group.stream()
                .allMatch(request -> Arrays.equals(request.point(), group.get(0).point()));
        double[][] sums = new double[group.size()][size + 1];
        float[] lanes = new float[size * GROUP * WIDTH];
        for (int t = 0; t < tiles.length; t++) {
            Tile tile = block.tiles().get(t);
            for (int i = 0; i < tile.length(); i += WIDTH) {
                index(tiles[t], tile.length(), i, slopes, values);
            }
            for (int k = 0; k < group.size(); k++) {
                double[] point = group.get(k).point();
                if (k == 0 || !shared) {
                    rows.locate(
                            (float) OrderedKernel.lowerCut(point, columns, tile.level()),
                            (float) OrderedKernel.upperCut(point, columns, tile.level()),
                            values[k],
                            tile.length());
                }
                int upperAt = ((columns + tile.level()) * GROUP + k) * WIDTH;
                rows.weigh(
                        weights[group.get(k).resample()],
                        tile.offset(),
                        values[k],
                        lanes,
                        upperAt - GROUP * WIDTH,
                        upperAt);
            }
            for (int j = 0; j < columns; j++) {
                addColumn(tiles[t], tile.length(), j, values, lanes);
            }
            if (t % TILES_IN_A_SUM == TILES_IN_A_SUM - 1 || t == tiles.length - 1) {
                empty(lanes, sums);
            }
        }
        return sums;
    }

    /** q'b for one vector of rows and eight requests, whose slopes are interleaved. */
    private static void index(float[] x, int length, int row, float[] slopes, float[][] index) {
        FloatVector zero = FloatVector.zero(SPECIES);
        FloatVector sum0 = zero,
                sum1 = zero,
                sum2 = zero,
                sum3 = zero,
                sum4 = zero,
                sum5 = zero,
                sum6 = zero,
                sum7 = zero;
        for (int j = 0, at = row; j < slopes.length; j += GROUP, at += length) {
            FloatVector column = FloatVector.fromArray(SPECIES, x, at);
            sum0 = column.fma(FloatVector.broadcast(SPECIES, slopes[j]), sum0);
            sum1 = column.fma(FloatVector.broadcast(SPECIES, slopes[j + 1]), sum1);
            sum2 = column.fma(FloatVector.broadcast(SPECIES, slopes[j + 2]), sum2);
            sum3 = column.fma(FloatVector.broadcast(SPECIES, slopes[j + 3]), sum3);
            sum4 = column.fma(FloatVector.broadcast(SPECIES, slopes[j + 4]), sum4);
            sum5 = column.fma(FloatVector.broadcast(SPECIES, slopes[j + 5]), sum5);
            sum6 = column.fma(FloatVector.broadcast(SPECIES, slopes[j + 6]), sum6);
            sum7 = column.fma(FloatVector.broadcast(SPECIES, slopes[j + 7]), sum7);
        }
        sum0.intoArray(index[0], row);
        sum1.intoArray(index[1], row);
        sum2.intoArray(index[2], row);
        sum3.intoArray(index[3], row);
        sum4.intoArray(index[4], row);
        sum5.intoArray(index[5], row);
        sum6.intoArray(index[6], row);
        sum7.intoArray(index[7], row);
    }

    /** Adds Σ value·q for one column and eight requests, lane by lane. */
    private static void addColumn(float[] x, int length, int column, float[][] values, float[] lanes) {
        float[] values0 = values[0],
                values1 = values[1],
                values2 = values[2],
                values3 = values[3],
                values4 = values[4],
                values5 = values[5],
                values6 = values[6],
                values7 = values[7];
        int at = column * GROUP * WIDTH;
        FloatVector sum0 = FloatVector.fromArray(SPECIES, lanes, at);
        FloatVector sum1 = FloatVector.fromArray(SPECIES, lanes, at + 1 * WIDTH);
        FloatVector sum2 = FloatVector.fromArray(SPECIES, lanes, at + 2 * WIDTH);
        FloatVector sum3 = FloatVector.fromArray(SPECIES, lanes, at + 3 * WIDTH);
        FloatVector sum4 = FloatVector.fromArray(SPECIES, lanes, at + 4 * WIDTH);
        FloatVector sum5 = FloatVector.fromArray(SPECIES, lanes, at + 5 * WIDTH);
        FloatVector sum6 = FloatVector.fromArray(SPECIES, lanes, at + 6 * WIDTH);
        FloatVector sum7 = FloatVector.fromArray(SPECIES, lanes, at + 7 * WIDTH);
        for (int i = 0, from = column * length; i < length; i += WIDTH) {
            FloatVector q = FloatVector.fromArray(SPECIES, x, from + i);
            sum0 = q.fma(FloatVector.fromArray(SPECIES, values0, i), sum0);
            sum1 = q.fma(FloatVector.fromArray(SPECIES, values1, i), sum1);
            sum2 = q.fma(FloatVector.fromArray(SPECIES, values2, i), sum2);
            sum3 = q.fma(FloatVector.fromArray(SPECIES, values3, i), sum3);
            sum4 = q.fma(FloatVector.fromArray(SPECIES, values4, i), sum4);
            sum5 = q.fma(FloatVector.fromArray(SPECIES, values5, i), sum5);
            sum6 = q.fma(FloatVector.fromArray(SPECIES, values6, i), sum6);
            sum7 = q.fma(FloatVector.fromArray(SPECIES, values7, i), sum7);
        }
        sum0.intoArray(lanes, at);
        sum1.intoArray(lanes, at + 1 * WIDTH);
        sum2.intoArray(lanes, at + 2 * WIDTH);
        sum3.intoArray(lanes, at + 3 * WIDTH);
        sum4.intoArray(lanes, at + 4 * WIDTH);
        sum5.intoArray(lanes, at + 5 * WIDTH);
        sum6.intoArray(lanes, at + 6 * WIDTH);
        sum7.intoArray(lanes, at + 7 * WIDTH);
    }

    private static void empty(float[] lanes, double[][] sums) {
        for (int k = 0; k < sums.length; k++) {
            for (int j = 0; j < sums[k].length - 1; j++) {
                double sum = 0;
                for (int lane = 0, at = (j * GROUP + k) * WIDTH; lane < WIDTH; lane++) {
                    sum += lanes[at + lane];
                }
                sums[k][j] += sum;
            }
        }
        Arrays.fill(lanes, 0);
    }
}

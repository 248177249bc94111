package dev.flypaper.model.ordered;

import static jdk.incubator.vector.FloatVector.fromArray;

import dev.flypaper.model.likelihood.BatchObjective;
import dev.flypaper.model.likelihood.BatchObjective.EvaluationRequest;
import dev.flypaper.model.likelihood.BatchObjective.Need;
import dev.flypaper.model.ordered.OrderedBlock.Tile;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RowWeights;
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
    private final List<RowWeights> weights;
    private final float[] own = new float[OrderedBlock.SCRATCH];

    private final float[][] values = new float[GROUP][OrderedBlock.SCRATCH];
    private final RoughProbitRows rows = new RoughProbitRows();

    /** @param weights in the order of the tiles */
    RoughProbitKernel(OrderedBlock block, List<RowWeights> weights, BatchObjective exact) {
        this.block = block;
        this.exact = exact;
        tiles = block.memo()
                .get(
                        RoughProbitKernel.class,
                        () -> block.tiles().stream()
                                .map(tile -> rounded(tile.x()))
                                .toArray(float[][]::new));
        this.weights = weights;
    }

    private static float[] rounded(double[] values) {
        float[] rounded = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            rounded[i] = (float) values[i];
        }
        return rounded;
    }

    @Override
    public double[][] evaluate(List<EvaluationRequest> requests) {
        double[][] sums = new double[requests.size()][];
        int[] rough = IntStream.range(0, sums.length)
                .filter(k -> requests.get(k).need() == Need.ROUGH_GRADIENT
                        && hasRoom(requests.get(k).point()))
                .toArray();
        if (rough.length > 0) {
            double[][] found = sum(Arrays.stream(rough).mapToObj(requests::get).toList());
            for (int k = 0; k < found.length; k++) {
                sums[rough[k]] = Matrices.isFinite(found[k]) ? found[k] : null;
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

    private double[][] sum(List<EvaluationRequest> requests) {
        int columns = block.columns();
        int size = requests.get(0).point().length;
        int groups = (requests.size() + GROUP - 1) / GROUP;
        float[][] slopes = new float[groups][columns * GROUP];
        for (int k = 0; k < requests.size(); k++) {
            for (int j = 0; j < columns; j++) {
                slopes[k / GROUP][j * GROUP + k % GROUP] =
                        (float) requests.get(k).point()[j];
            }
        }
        // Resamples all begin at the sample's estimate, so their first pass shares one index and one Φ for each row.
        boolean shared = requests.stream()
                .allMatch(request ->
                        Arrays.equals(request.point(), requests.get(0).point()));
        double[][] sums = new double[requests.size()][size + 1];
        float[][] lanes = new float[groups][size * GROUP * WIDTH];
        for (int t = 0; t < tiles.length; t++) {
            Tile tile = block.tiles().get(t);
            for (int group = 0; group < groups; group++) {
                int count = Math.min(GROUP, requests.size() - group * GROUP);
                for (int i = 0; i < tile.length() && !(shared && group > 0); i += WIDTH) {
                    index(tiles[t], tile.length(), i, slopes[group], values);
                }
                for (int k = 0; k < count; k++) {
                    differentiate(tile, requests.get(group * GROUP + k), !shared || group + k == 0, k, lanes[group]);
                }
                for (int k = 0; k < count; k += 4) {
                    for (int j = 0; j < columns; j += 3) {
                        addColumns(tiles[t], tile.length(), j, columns - 1, k, values, lanes[group]);
                    }
                }
            }
            if (t % TILES_IN_A_SUM == TILES_IN_A_SUM - 1 || t == tiles.length - 1) {
                empty(lanes, sums);
            }
        }
        return sums;
    }

    private void differentiate(Tile tile, EvaluationRequest request, boolean moved, int slot, float[] lanes) {
        int columns = block.columns();
        if (moved) {
            rows.locate(
                    (float) OrderedKernel.lowerCut(request.point(), columns, tile.level()),
                    (float) OrderedKernel.upperCut(request.point(), columns, tile.level()),
                    values[slot],
                    tile.length());
        }
        int upperAt = ((columns + tile.level()) * GROUP + slot) * WIDTH;
        weights.get(request.resample()).copy(tile.offset(), tile.length(), own);
        rows.weigh(own, values[slot], lanes, upperAt - GROUP * WIDTH, upperAt);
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
            FloatVector column = fromArray(SPECIES, x, at);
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

    /** Adds Σ value·q for three columns and four requests, lane by lane. Columns beyond the last repeat it, and store the same sums again. */
    private static void addColumns(
            float[] x, int length, int column, int last, int request, float[][] values, float[] lanes) {
        float[] values0 = values[request],
                values1 = values[request + 1],
                values2 = values[request + 2],
                values3 = values[request + 3];
        int columnB = Math.min(column + 1, last), columnC = Math.min(column + 2, last);
        int atA = (column * GROUP + request) * WIDTH,
                atB = (columnB * GROUP + request) * WIDTH,
                atC = (columnC * GROUP + request) * WIDTH;
        FloatVector a0 = fromArray(SPECIES, lanes, atA);
        FloatVector a1 = fromArray(SPECIES, lanes, atA + 1 * WIDTH);
        FloatVector a2 = fromArray(SPECIES, lanes, atA + 2 * WIDTH);
        FloatVector a3 = fromArray(SPECIES, lanes, atA + 3 * WIDTH);
        FloatVector b0 = fromArray(SPECIES, lanes, atB);
        FloatVector b1 = fromArray(SPECIES, lanes, atB + 1 * WIDTH);
        FloatVector b2 = fromArray(SPECIES, lanes, atB + 2 * WIDTH);
        FloatVector b3 = fromArray(SPECIES, lanes, atB + 3 * WIDTH);
        FloatVector c0 = fromArray(SPECIES, lanes, atC);
        FloatVector c1 = fromArray(SPECIES, lanes, atC + 1 * WIDTH);
        FloatVector c2 = fromArray(SPECIES, lanes, atC + 2 * WIDTH);
        FloatVector c3 = fromArray(SPECIES, lanes, atC + 3 * WIDTH);
        for (int i = 0; i < length; i += WIDTH) {
            FloatVector a = fromArray(SPECIES, x, column * length + i);
            FloatVector b = fromArray(SPECIES, x, columnB * length + i);
            FloatVector c = fromArray(SPECIES, x, columnC * length + i);
            FloatVector value = fromArray(SPECIES, values0, i);
            a0 = a.fma(value, a0);
            b0 = b.fma(value, b0);
            c0 = c.fma(value, c0);
            value = fromArray(SPECIES, values1, i);
            a1 = a.fma(value, a1);
            b1 = b.fma(value, b1);
            c1 = c.fma(value, c1);
            value = fromArray(SPECIES, values2, i);
            a2 = a.fma(value, a2);
            b2 = b.fma(value, b2);
            c2 = c.fma(value, c2);
            value = fromArray(SPECIES, values3, i);
            a3 = a.fma(value, a3);
            b3 = b.fma(value, b3);
            c3 = c.fma(value, c3);
        }
        a0.intoArray(lanes, atA);
        a1.intoArray(lanes, atA + 1 * WIDTH);
        a2.intoArray(lanes, atA + 2 * WIDTH);
        a3.intoArray(lanes, atA + 3 * WIDTH);
        b0.intoArray(lanes, atB);
        b1.intoArray(lanes, atB + 1 * WIDTH);
        b2.intoArray(lanes, atB + 2 * WIDTH);
        b3.intoArray(lanes, atB + 3 * WIDTH);
        c0.intoArray(lanes, atC);
        c1.intoArray(lanes, atC + 1 * WIDTH);
        c2.intoArray(lanes, atC + 2 * WIDTH);
        c3.intoArray(lanes, atC + 3 * WIDTH);
    }

    private static void empty(float[][] lanes, double[][] sums) {
        for (int k = 0; k < sums.length; k++) {
            for (int j = 0; j < sums[k].length - 1; j++) {
                double sum = 0;
                for (int lane = 0, at = (j * GROUP + k % GROUP) * WIDTH; lane < WIDTH; lane++) {
                    sum += lanes[k / GROUP][at + lane];
                }
                sums[k][j] += sum;
            }
        }
        for (float[] group : lanes) {
            Arrays.fill(group, 0);
        }
    }
}

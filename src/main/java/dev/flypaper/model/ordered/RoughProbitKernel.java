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
 * shorter polynomials. Four requests go through each tile together. One instance serves one thread.
 */
final class RoughProbitKernel implements BatchObjective {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();
    private static final int GROUP = 4;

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

    /** With a spare vector at the end, since a tile may hold an odd number of them and {@link #index} reads two at a time. */
    private static float[] rounded(double[] values) {
        float[] rounded = new float[values.length + WIDTH];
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
                for (int i = 0; i < tile.length() && !(shared && group > 0); i += 2 * WIDTH) {
                    index(tiles[t], tile.length(), i, slopes[group], values);
                }
                for (int k = 0; k < count; k++) {
                    differentiate(tile, requests.get(group * GROUP + k), !shared || group + k == 0, k, lanes[group]);
                }
                for (int j = 0; j < columns; j += 5) {
                    for (int k = 0; k < count; k += 2) {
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

    /** q'b for two vectors of rows and four requests, whose slopes are interleaved. */
    private static void index(float[] x, int length, int row, float[] slopes, float[][] index) {
        FloatVector first0 = FloatVector.zero(SPECIES);
        FloatVector first1 = first0;
        FloatVector first2 = first0;
        FloatVector first3 = first0;
        FloatVector second0 = first0;
        FloatVector second1 = first0;
        FloatVector second2 = first0;
        FloatVector second3 = first0;
        for (int j = 0, at = row; j < slopes.length; j += GROUP, at += length) {
            FloatVector first = fromArray(SPECIES, x, at);
            FloatVector second = fromArray(SPECIES, x, at + WIDTH);
            FloatVector slope = FloatVector.broadcast(SPECIES, slopes[j]);
            first0 = first.fma(slope, first0);
            second0 = second.fma(slope, second0);
            slope = FloatVector.broadcast(SPECIES, slopes[j + 1]);
            first1 = first.fma(slope, first1);
            second1 = second.fma(slope, second1);
            slope = FloatVector.broadcast(SPECIES, slopes[j + 2]);
            first2 = first.fma(slope, first2);
            second2 = second.fma(slope, second2);
            slope = FloatVector.broadcast(SPECIES, slopes[j + 3]);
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

    /** Adds Σ value·q for five columns and two requests, as {@link VectorOrderedKernel} does. */
    private static void addColumns(
            float[] x, int length, int column, int last, int request, float[][] values, float[] lanes) {
        float[] values0 = values[request], values1 = values[request + 1];
        int columnB = Math.min(column + 1, last),
                columnC = Math.min(column + 2, last),
                columnD = Math.min(column + 3, last),
                columnE = Math.min(column + 4, last);
        int atA = (column * GROUP + request) * WIDTH,
                atB = (columnB * GROUP + request) * WIDTH,
                atC = (columnC * GROUP + request) * WIDTH,
                atD = (columnD * GROUP + request) * WIDTH,
                atE = (columnE * GROUP + request) * WIDTH;
        FloatVector a0 = fromArray(SPECIES, lanes, atA), a1 = fromArray(SPECIES, lanes, atA + WIDTH);
        FloatVector b0 = fromArray(SPECIES, lanes, atB), b1 = fromArray(SPECIES, lanes, atB + WIDTH);
        FloatVector c0 = fromArray(SPECIES, lanes, atC), c1 = fromArray(SPECIES, lanes, atC + WIDTH);
        FloatVector d0 = fromArray(SPECIES, lanes, atD), d1 = fromArray(SPECIES, lanes, atD + WIDTH);
        FloatVector e0 = fromArray(SPECIES, lanes, atE), e1 = fromArray(SPECIES, lanes, atE + WIDTH);
        for (int i = 0; i < length; i += WIDTH) {
            FloatVector first = fromArray(SPECIES, values0, i);
            FloatVector second = fromArray(SPECIES, values1, i);
            FloatVector q = fromArray(SPECIES, x, column * length + i);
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

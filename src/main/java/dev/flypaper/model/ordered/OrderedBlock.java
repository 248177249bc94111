package dev.flypaper.model.ordered;

import dev.flypaper.design.Design;
import dev.flypaper.design.DesignMatrix;
import dev.flypaper.design.Whitening;
import dev.flypaper.model.likelihood.BatchObjective;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.BatchGram;
import dev.flypaper.numeric.KernelSelector;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RowWeights;
import dev.flypaper.numeric.WeightedGram;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.Memo;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Whitened rows, sorted by level into tiles that fit the cache. A tile needs no gather for its cuts, and one of an end
 * level needs one Φ for each row, not two.
 *
 * @param places where each of the frame's rows stands in the order of the tiles
 * @param frame the rows in the user's units, kept only where terms need them
 */
record OrderedBlock(
        Link link,
        List<Tile> tiles,
        int columns,
        int paddedRows,
        int[] places,
        @Nullable ModelFrame frame,
        Memo memo) implements Serializable {
    static final int TILE_ROWS = 256;
    /**
     * The length of a tile's scratch arrays. Arrays of exactly a tile lie nearly a multiple of 4,096 bytes apart, and the
     * processor then makes a load from one wait for a store to another.
     */
    static final int SCRATCH = TILE_ROWS + 38;

    /** Two vectors of doubles of the widest kind, or one of floats. */
    private static final int ROW_MULTIPLE = 2 * ArrayMath.PADDING;

    /** With fewer values, a run ends before the JVM has repaid the cost of compiling a second kernel. */
    private static final int LEAST_FOR_ROUGH = 40_000;

    private static final int ROWS_IN_A_PRODUCT = 1024;

    /**
     * Rows of one level.
     *
     * @param offset where its weights begin in a sorted vector
     * @param length its rows, with padding of zeros
     * @param rows their positions in the frame
     * @param x its columns, end to end
     */
    record Tile(int level, int offset, int length, int[] rows, double[] x) implements Serializable {}

    /** Lays out the columns of a design, which may hold more than the index's own. */
    static OrderedBlock of(
            ModelFrame frame,
            LatentIndex index,
            Design design,
            Whitening whitening,
            List<PostEstimation<OrderedBlock>> readers) {
        boolean keepFrame = readers.stream().anyMatch(LevelProbabilities.class::isInstance);
        DesignMatrix matrix = design.matrix(frame).withConstant();
        OutcomeLevels levels = index.levels();
        int[] levelOf = levels.in(frame);
        List<int[]> members = new ArrayList<>();
        for (int level = 0; level < levels.count(); level++) {
            int wanted = level;
            int[] all = IntStream.range(0, levelOf.length)
                    .filter(i -> levelOf[i] == wanted)
                    .toArray();
            for (int from = 0; from < all.length; from += TILE_ROWS) {
                members.add(Arrays.copyOfRange(all, from, Math.min(all.length, from + TILE_ROWS)));
            }
        }
        // Tiles from one stretch of the frame come together, so that sorting weights writes to few places at a time.
        members.sort(Comparator.comparingInt(rows -> rows[0]));
        List<Tile> tiles = new ArrayList<>();
        int[] places = new int[levelOf.length];
        int offset = 0;
        for (int[] rows : members) {
            int length = (rows.length + ROW_MULTIPLE - 1) / ROW_MULTIPLE * ROW_MULTIPLE;
            double[][] whitened = whitening.apply(matrix.select(rows));
            double[] x = new double[(whitened.length - 1) * length];
            for (int j = 1; j < whitened.length; j++) {
                System.arraycopy(whitened[j], 0, x, (j - 1) * length, rows.length);
            }
            tiles.add(new Tile(levelOf[rows[0]], offset, length, rows, x));
            for (int i = 0; i < rows.length; i++) {
                places[rows[i]] = offset + i;
            }
            offset += length;
        }
        return new OrderedBlock(
                index.link(), tiles, design.width(), offset, places, keepFrame ? frame : null, new Memo());
    }

    /** Weights in the order of the tiles, with 0 for padding. */
    double[] sort(double[] weights) {
        return RowWeights.of(weights).movedTo(places, paddedRows).values();
    }

    List<RowWeights> sort(List<RowWeights> weights) {
        return weights.stream().map(each -> each.movedTo(places, paddedRows)).toList();
    }

    /** The likelihood on all the columns, under sorted weights. */
    BatchObjective weighAll(List<RowWeights> weights) {
        BatchObjective exact = requests -> OrderedKernel.BEST.evaluate(this, weights, requests);
        return link == Link.PROBIT && (long) paddedRows * columns >= LEAST_FOR_ROUGH
                ? KernelSelector.choose(() -> new RoughProbitKernel(this, weights, exact), () -> exact)
                : exact;
    }

    /** Σ weight·(1, q)(1, q)' for sorted weights. */
    double[][] crossProducts(double[] sorted) {
        return overRuns(sorted, WeightedGram::of, Matrices::plus);
    }

    /** The same for several vectors of them. See {@link BatchGram#of}. */
    double[][][] crossProducts(List<RowWeights> weights, boolean grouped) {
        BatchGram gram = BatchGram.of(1 + columns, weights, grouped);
        double[][] design = new double[1 + columns][SCRATCH];
        Arrays.fill(design[0], 1);
        for (Tile tile : tiles) {
            for (int j = 0; j < columns; j++) {
                System.arraycopy(tile.x(), j * tile.length(), design[1 + j], 0, tile.length());
            }
            gram.add(design, tile.offset(), tile.rows().length);
        }
        return gram.sums();
    }

    /** Applies a function to a constant and the columns, with their sorted weights, a run of tiles at a time. */
    <R> R overRuns(double[] sorted, BiFunction<double[][], double[], R> function, Blocks.Merge<R> merge) {
        List<R> results = new ArrayList<>();
        for (List<Tile> run : runs()) {
            double[][] design = design(run);
            int from = run.get(0).offset();
            R result = function.apply(design, Arrays.copyOfRange(sorted, from, from + design[0].length));
            results.add(results.isEmpty() ? result : merge.of(results.remove(0), result));
        }
        return results.get(0);
    }

    private List<List<Tile>> runs() {
        int length = ROWS_IN_A_PRODUCT / TILE_ROWS;
        return IntStream.iterate(0, first -> first < tiles.size(), first -> first + length)
                .mapToObj(first -> tiles.subList(first, Math.min(tiles.size(), first + length)))
                .toList();
    }

    private double[][] design(List<Tile> run) {
        double[][] design =
                new double[1 + columns][run.stream().mapToInt(Tile::length).sum()];
        Arrays.fill(design[0], 1);
        for (Tile tile : run) {
            for (int j = 0; j < columns; j++) {
                System.arraycopy(
                        tile.x(),
                        j * tile.length(),
                        design[1 + j],
                        tile.offset() - run.get(0).offset(),
                        tile.length());
            }
        }
        return design;
    }
}

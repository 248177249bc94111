package dev.flypaper.model.kinked;

import dev.flypaper.numeric.ArrayMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A few dozen rows with about the same number of kinks, side by side in vector lanes. What belongs to segment j of the
 * row in lane i stands at j·width + i. A row with fewer kinks has the others at {@link #BEYOND}, where no taste reaches,
 * and spare lanes have no weight.
 */
final class KinkedTile {
    /** Stands for infinity, but gives 0 when multiplied by 0. */
    static final double BEYOND = 1e100;

    /** So that a tile's scratch space stays in the first-level cache. */
    private static final int MOST_CELLS = 300;

    final int[] rows;
    final int width;
    final int kinks;
    final double[] weights;
    final double[] outcomes;
    final double[][] design;

    /** What each θ multiplies. */
    final double[][] terms;
    /** The t at which each segment starts, and then that at which the last ends. */
    final double[] corners;
    /** The lanes that need {@link UtilityEnvelope}: those with several local maxima, or all where γ can move the budget. */
    final int[] bent;

    /** Those of them that {@link VectorSwitches} can serve instead, if there are any. */
    final @Nullable TwoRunBudgets twoRuns;

    private KinkedTile(KinkedBlock block, int[] rows, double[] allWeights, boolean hasFlypaper, int effects) {
        Budgets budgets = block.budgets();
        this.rows = rows;
        width = (rows.length + VectorPieces.STEP - 1) / VectorPieces.STEP * VectorPieces.STEP;
        kinks = budgets.kinks(rows[0]);
        weights = gather(allWeights);
        outcomes = gather(block.outcomes());
        design = new double[block.design().length][];
        Arrays.setAll(design, j -> gather(block.design()[j]));
        terms = new double[effects][(kinks + 1) * width];
        corners = new double[(kinks + 2) * width];
        Arrays.fill(corners, 0, width, budgets.hasCorner() ? 0 : -BEYOND);
        Arrays.fill(corners, width, corners.length, BEYOND);
        int[] lanes = new int[rows.length];
        int count = 0;
        for (int lane = 0; lane < rows.length; lane++) {
            int row = rows[lane];
            int last = budgets.last(row);
            for (int segment = budgets.first(row), at = lane; segment <= last; segment++, at += width) {
                for (int k = 0; k < terms.length; k++) {
                    terms[k][at] = budgets.term(k, row, segment);
                }
                corners[at + width] = segment < last ? budgets.endOutcome(segment) : BEYOND;
            }
            if (hasFlypaper || !block.convex().get(row)) {
                lanes[count++] = lane;
            }
        }
        bent = Arrays.copyOf(lanes, count);
        twoRuns = !hasFlypaper
                        && budgets.form() == DemandForm.LINEAR
                        && Arrays.stream(bent).anyMatch(lane -> TwoRunBudgets.onlyFall(budgets, rows[lane]) >= 0)
                ? new TwoRunBudgets(budgets, rows, width, kinks)
                : null;
    }

    /** @param rows from the most kinks to the fewest */
    static List<KinkedTile> cut(KinkedBlock block, int[] rows, double[] weights, boolean hasFlypaper) {
        List<KinkedTile> tiles = new ArrayList<>();
        int effects = block.budgets().form().parameters().size();
        for (int from = 0, to; from < rows.length; from = to) {
            int kinks = block.budgets().kinks(rows[from]);
            to = from + ArrayMath.PADDING;
            while (to < rows.length
                    && (to - from) * (2 * kinks + 1) < MOST_CELLS
                    && block.budgets().kinks(rows[to]) == kinks) {
                to += ArrayMath.PADDING;
            }
            tiles.add(new KinkedTile(
                    block, Arrays.copyOfRange(rows, from, Math.min(to, rows.length)), weights, hasFlypaper, effects));
        }
        return tiles;
    }

    int pieces() {
        return 2 * kinks + 1;
    }

    private double[] gather(double[] column) {
        double[] gathered = new double[width];
        for (int lane = 0; lane < rows.length; lane++) {
            gathered[lane] = column[rows[lane]];
        }
        return gathered;
    }
}

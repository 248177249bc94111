package dev.flypaper.model.kinked;

import dev.flypaper.numeric.ArrayMath;
import dev.flypaper.numeric.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The sum of {@link RowDensity} over rows, a {@link KinkedTile} at a time.
 *
 * <p>Every row gets every piece, and one that it skips has equal bounds. Where the quantity is continuous at a bound,
 * what moving the bound takes from one piece it gives to the next, so only switches and the corner add to the gradient.
 */
final class VectorKernel implements WeightedRows.Kernel {
    /** A smaller density may have lost terms to underflow, so its row is summed in logs instead. */
    private static final double SMALLEST = 1e-200;

    private final ArrayMath math = ArrayMath.best();
    private final ParameterIndex layout;
    private final int effects;
    private final Budgets budgets;
    private final List<KinkedTile> tiles;
    private final VectorPieces pieces;
    private final VectorSwitches quickSwitches;

    /** The rows at a corner, which have a probability and not a density. */
    private final int[] zeros;

    private final double[] shares;

    /** For each parameter and then for the value, what each lane has added up. */
    private final double[][] totals;
    /** For each switch of a tile, its lane and the pieces on its two sides; then its derivatives by each θ and by γ. */
    private final int[] switchPlaces;

    private final double[] switchSlopes;
    private int switches;

    VectorKernel(ParameterIndex layout, KinkedBlock block, int[] rows, double[] weights) {
        this.layout = layout;
        effects = layout.effects().size();
        budgets = block.budgets();
        boolean corner = budgets.hasCorner();
        zeros = corner ? Arrays.stream(rows).filter(block::isAtCorner).toArray() : new int[0];
        tiles = KinkedTile.cut(
                block,
                corner
                        ? Arrays.stream(rows)
                                .filter(row -> !block.isAtCorner(row))
                                .toArray()
                        : rows,
                weights,
                layout.hasFlypaper());
        int width = 0;
        int cells = 0;
        for (KinkedTile tile : tiles) {
            width = Math.max(width, tile.width);
            cells = Math.max(cells, tile.width * tile.pieces());
        }
        pieces = new VectorPieces(width, cells, effects);
        quickSwitches = new VectorSwitches(width, cells);
        shares = new double[width];
        totals = new double[layout.size() + 1][width];
        switchPlaces = new int[3 * cells];
        switchSlopes = new double[(effects + 1) * cells];
    }

    @Override
    public double sum(Preferences preferences, double[] gradient, IntToDoubleFunction plainRow) {
        UtilityEnvelope envelope = null;
        ErrorConvolution[] convolutions = {ErrorConvolution.onSegment(preferences), ErrorConvolution.atKink(preferences)
        };
        double sum = 0;
        for (double[] total : totals) {
            Arrays.fill(total, 0);
        }
        for (int row : zeros) {
            sum += plainRow.applyAsDouble(row);
        }
        for (KinkedTile tile : tiles) {
            pieces.placeAsConvex(tile, preferences);
            boolean quick = tile.twoRuns != null && quickSwitches.place(tile, tile.twoRuns, preferences, pieces);
            int[] rest = quick ? quickSwitches.notAccepted(tile.bent) : tile.bent;
            switches = 0;
            if (budgets.hasCorner()) {
                placeConvexCorners(tile, rest);
            }
            for (int lane : rest) {
                envelope = envelope == null ? new UtilityEnvelope(budgets, preferences) : envelope;
                if (!envelope.solve(tile.rows[lane])) {
                    return Double.NEGATIVE_INFINITY;
                }
                placeChoice(tile, lane, envelope);
            }
            pieces.sum(tile, convolutions, layout.hasFlypaper());
            if (quick) {
                quickSwitches.addFluxes(tile, preferences, pieces);
            }
            addSwitches(tile, convolutions);
            sum += addRows(tile, plainRow);
        }
        for (int j = 0; j < gradient.length; j++) {
            gradient[j] += Matrices.sum(totals[j]);
        }
        return sum + Matrices.sum(totals[gradient.length]);
    }

    /** Except in some lanes, the corner ends where demand on the first segment is 0. */
    private void placeConvexCorners(KinkedTile tile, int[] except) {
        for (int lane = 0, next = 0; lane < tile.rows.length; lane++) {
            if (next < except.length && except[next] == lane) {
                next++;
            } else {
                int at = noteSwitch(lane, LocalMaxima.CORNER, 0);
                for (int k = 0; k < effects; k++) {
                    switchSlopes[at + k] = -tile.terms[k][lane];
                }
                switchSlopes[at + effects] = 0;
            }
        }
    }

    /** Returns where its derivatives belong. */
    private int noteSwitch(int lane, int left, int right) {
        switchPlaces[3 * switches] = lane;
        switchPlaces[3 * switches + 1] = left;
        switchPlaces[3 * switches + 2] = right;
        return (effects + 1) * switches++;
    }

    private void placeChoice(KinkedTile tile, int lane, UtilityEnvelope envelope) {
        int width = tile.width;
        double index = pieces.index[lane];
        int piece = 0;
        for (int rank = 0; rank < envelope.size(); rank++) {
            double bound = Math.max(-KinkedTile.BEYOND, envelope.bound(rank) - index);
            for (; piece <= envelope.piece(rank); piece++) {
                pieces.bounds[piece * width + lane] = bound;
            }
            if (envelope.isBreak(rank)) {
                int at = noteSwitch(lane, envelope.piece(rank - 1), envelope.piece(rank));
                for (int k = 0; k < effects; k++) {
                    switchSlopes[at + k] = envelope.boundByEffect(rank, k);
                }
                switchSlopes[at + effects] = envelope.boundByFlypaper(rank);
            }
        }
        for (; piece <= envelope.maxima().lastPiece(); piece++) {
            pieces.bounds[piece * width + lane] = KinkedTile.BEYOND;
        }
        for (int j = 0; layout.hasFlypaper() && j <= budgets.kinks(tile.rows[lane]); j++) {
            BudgetLine line = envelope.maxima().segment(j);
            for (int k = 0; k < effects; k++) {
                tile.terms[k][j * width + lane] = line.terms[k];
            }
            pieces.demandByFlypaper[j * width + lane] = line.demandByFlypaper();
            pieces.residuals[2 * j * width + lane] = tile.outcomes[lane] - index - line.demand;
        }
    }

    private void addSwitches(KinkedTile tile, ErrorConvolution[] convolutions) {
        for (int at = 0, slopes = 0; at < 3 * switches; at += 3, slopes += effects + 1) {
            int lane = switchPlaces[at];
            int left = switchPlaces[at + 1];
            int right = switchPlaces[at + 2];
            double flux = (left == LocalMaxima.CORNER
                            ? 0
                            : pieces.heightAtTop(tile, left, lane) / convolutions[left % 2].given())
                    - pieces.heightAtBottom(tile, right, lane) / convolutions[right % 2].given();
            pieces.byIndex[lane] -= flux;
            for (int k = 0; k < effects; k++) {
                pieces.byEffects[k][lane] += flux * switchSlopes[slopes + k];
            }
            pieces.byFlypaper[lane] += flux * switchSlopes[slopes + effects];
        }
    }

    /** Returns the sum of the rows that it hands to the plain sum. */
    private double addRows(KinkedTile tile, IntToDoubleFunction plainRow) {
        int width = tile.width;
        double[] density = pieces.density;
        boolean inLogs = budgets.form().inLogs();
        double sum = 0;
        for (int lane = 0; lane < width; lane++) {
            if (!(density[lane] > SMALLEST)) {
                // The plain sum brings its own Jacobian.
                sum += lane < tile.rows.length
                        ? plainRow.applyAsDouble(tile.rows[lane])
                                + (inLogs ? tile.weights[lane] * tile.outcomes[lane] : 0)
                        : 0;
                density[lane] = 1;
                pieces.forget(lane);
            }
        }
        VectorPieces.divide(tile.weights, density, shares, width);
        VectorPieces.addProducts(shares, pieces.byIndex, totals[0], width);
        for (int k = 0; k < effects; k++) {
            VectorPieces.addProducts(shares, pieces.byEffects[k], totals[layout.firstEffect() + k], width);
        }
        if (layout.hasFlypaper()) {
            VectorPieces.addProducts(shares, pieces.byFlypaper, totals[layout.flypaper()], width);
        }
        VectorPieces.addProducts(shares, pieces.byTaste, totals[layout.taste()], width);
        VectorPieces.addProducts(shares, pieces.byNoise, totals[layout.noise()], width);
        VectorPieces.multiply(shares, pieces.byIndex, width);
        for (int j = 0; j < tile.design.length; j++) {
            VectorPieces.addProducts(shares, tile.design[j], totals[j + 1], width);
        }
        math.log(density, density, width);
        VectorPieces.addScaled(density, inLogs ? -1 : 0, tile.outcomes, 0, density, width);
        VectorPieces.addProducts(tile.weights, density, totals[totals.length - 1], width);
        return sum;
    }
}

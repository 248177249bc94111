package dev.flypaper.model.kinked;

import dev.flypaper.numeric.ArrayMath;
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
    private final Budgets budgets;
    private final List<KinkedTile> tiles;
    private final VectorPieces pieces;

    /** The rows at a corner, which have a probability and not a density. */
    private final int[] zeros;

    private final double[] shares;
    /** For each switch of a tile, its lane and the pieces on its two sides; then its derivatives by β, δ and γ. */
    private final int[] switchPlaces;

    private final double[] switchSlopes;
    private int switches;

    VectorKernel(ParameterIndex layout, KinkedBlock block, int[] rows, double[] weights) {
        this.layout = layout;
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
        pieces = new VectorPieces(width, cells);
        shares = new double[width];
        switchPlaces = new int[3 * cells];
        switchSlopes = new double[3 * cells];
    }

    @Override
    public double sum(Preferences preferences, double[] gradient, IntToDoubleFunction plainRow) {
        UtilityEnvelope envelope = new UtilityEnvelope(budgets, preferences);
        ErrorConvolution[] convolutions = {ErrorConvolution.onSegment(preferences), ErrorConvolution.atKink(preferences)
        };
        double sum = 0;
        for (int row : zeros) {
            sum += plainRow.applyAsDouble(row);
        }
        for (KinkedTile tile : tiles) {
            pieces.placeAsConvex(tile, preferences);
            switches = 0;
            if (budgets.hasCorner()) {
                placeConvexCorners(tile);
            }
            for (int lane : tile.bent) {
                if (!envelope.solve(tile.rows[lane])) {
                    return Double.NEGATIVE_INFINITY;
                }
                placeChoice(tile, lane, envelope, preferences);
            }
            pieces.sum(tile, convolutions, layout.hasFlypaper());
            addSwitches(tile, convolutions);
            sum += addRows(tile, gradient, plainRow);
        }
        return sum;
    }

    /** On a convex budget the corner ends where demand on the first segment is 0. */
    private void placeConvexCorners(KinkedTile tile) {
        for (int lane = 0, next = 0; lane < tile.rows.length; lane++) {
            if (next < tile.bent.length && tile.bent[next] == lane) {
                next++;
            } else {
                noteSwitch(lane, LocalMaxima.CORNER, 0, -tile.priceTerms[lane], -tile.incomeTerms[lane], 0);
            }
        }
    }

    private void noteSwitch(int lane, int left, int right, double byPrice, double byIncome, double byFlypaper) {
        int at = 3 * switches++;
        switchPlaces[at] = lane;
        switchPlaces[at + 1] = left;
        switchPlaces[at + 2] = right;
        switchSlopes[at] = byPrice;
        switchSlopes[at + 1] = byIncome;
        switchSlopes[at + 2] = byFlypaper;
    }

    private void placeChoice(KinkedTile tile, int lane, UtilityEnvelope envelope, Preferences preferences) {
        int width = tile.width;
        double index = pieces.index[lane];
        int piece = 0;
        for (int rank = 0; rank < envelope.size(); rank++) {
            double bound = Math.max(-KinkedTile.BEYOND, envelope.bound(rank) - index);
            for (; piece <= envelope.piece(rank); piece++) {
                pieces.bounds[piece * width + lane] = bound;
            }
            if (envelope.isBreak(rank)) {
                noteSwitch(
                        lane,
                        envelope.piece(rank - 1),
                        envelope.piece(rank),
                        envelope.boundByPrice(rank),
                        envelope.boundByIncome(rank),
                        envelope.boundByFlypaper(rank));
            }
        }
        for (; piece <= envelope.maxima().lastPiece(); piece++) {
            pieces.bounds[piece * width + lane] = KinkedTile.BEYOND;
        }
        for (int j = 0; layout.hasFlypaper() && j <= budgets.kinks(tile.rows[lane]); j++) {
            BudgetLine line = envelope.maxima().segment(j);
            tile.priceTerms[j * width + lane] = line.priceTerm;
            tile.incomeTerms[j * width + lane] = line.incomeTerm;
            pieces.demandByFlypaper[j * width + lane] = line.demandByFlypaper(budgets.form(), preferences);
            pieces.residuals[2 * j * width + lane] = tile.outcomes[lane] - index - line.demand(preferences);
        }
    }

    private void addSwitches(KinkedTile tile, ErrorConvolution[] convolutions) {
        for (int at = 0; at < 3 * switches; at += 3) {
            int lane = switchPlaces[at];
            int left = switchPlaces[at + 1];
            int right = switchPlaces[at + 2];
            double flux = (left == LocalMaxima.CORNER
                            ? 0
                            : pieces.heightAtTop(tile, left, lane) / convolutions[left % 2].given())
                    - pieces.heightAtBottom(tile, right, lane) / convolutions[right % 2].given();
            pieces.byIndex[lane] -= flux;
            pieces.byPrice[lane] += flux * switchSlopes[at];
            pieces.byIncome[lane] += flux * switchSlopes[at + 1];
            pieces.byFlypaper[lane] += flux * switchSlopes[at + 2];
        }
    }

    private double addRows(KinkedTile tile, double[] gradient, IntToDoubleFunction plainRow) {
        int width = tile.width;
        double[] density = pieces.density;
        double sum = budgets.form().inLogs() ? -math.dot(tile.weights, tile.outcomes, width) : 0;
        for (int lane = 0; lane < width; lane++) {
            if (lane < tile.rows.length && !(density[lane] > SMALLEST)) {
                // The plain sum brings its own Jacobian.
                sum += plainRow.applyAsDouble(tile.rows[lane])
                        + (budgets.form().inLogs() ? tile.weights[lane] * tile.outcomes[lane] : 0);
            }
            boolean usable = density[lane] > SMALLEST;
            shares[lane] = usable ? tile.weights[lane] / density[lane] : 0;
            density[lane] = usable ? density[lane] : 1;
        }
        gradient[0] += math.dot(shares, pieces.byIndex, width);
        gradient[layout.price()] += math.dot(shares, pieces.byPrice, width);
        gradient[layout.income()] += math.dot(shares, pieces.byIncome, width);
        if (layout.hasFlypaper()) {
            gradient[layout.flypaper()] += math.dot(shares, pieces.byFlypaper, width);
        }
        gradient[layout.taste()] += math.dot(shares, pieces.byTaste, width);
        gradient[layout.noise()] += math.dot(shares, pieces.byNoise, width);
        VectorPieces.multiply(shares, pieces.byIndex, width);
        for (int j = 0; j < tile.design.length; j++) {
            gradient[j + 1] += math.dot(shares, tile.design[j], width);
        }
        math.log(density, density, width);
        return sum + math.dot(tile.weights, density, width);
    }
}

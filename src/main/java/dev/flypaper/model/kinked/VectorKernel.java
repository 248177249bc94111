package dev.flypaper.model.kinked;

import dev.flypaper.numeric.ArrayMath;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The sum of {@link RowDensity} over rows, a {@link KinkedTile} at a time.
 *
 * <p>Every row gets every piece, and one that it skips has equal bounds. Where the quantity is continuous at a bound,
 * what moving the bound takes from one piece it gives to the next, so only switches add to the gradient.
 */
final class VectorKernel implements WeightedRows.Kernel {
    /** A smaller density may have lost terms to underflow, so its row is summed in logs instead. */
    private static final double SMALLEST = 1e-200;

    private final ArrayMath math = ArrayMath.best();
    private final ParameterIndex layout;
    private final Budgets budgets;
    private final List<KinkedTile> tiles;
    private final VectorPieces pieces;
    private final double[] shares;
    /** For each switch of a tile, its lane and the pieces on its two sides; then its derivatives by β, δ and γ. */
    private final int[] switchPlaces;

    private final double[] switchSlopes;
    private int switches;

    VectorKernel(ParameterIndex layout, KinkedBlock block, int[] rows, double[] weights) {
        this.layout = layout;
        budgets = block.budgets();
        tiles = KinkedTile.cut(block, rows, weights, layout.hasFlypaper());
        int width = 0;
        int cells = 0;
        for (KinkedTile tile : tiles) {
            width = Math.max(width, tile.width);
            cells = Math.max(cells, tile.width * tile.pieces());
        }
        pieces = new VectorPieces(width, cells);
        shares = new double[width];
        switchPlaces = new int[3 * cells / 2];
        switchSlopes = new double[3 * cells / 2];
    }

    @Override
    public double sum(Preferences preferences, double[] gradient, IntToDoubleFunction plainRow) {
        UtilityEnvelope envelope = new UtilityEnvelope(budgets, preferences);
        ErrorConvolution[] convolutions = {ErrorConvolution.onSegment(preferences), ErrorConvolution.atKink(preferences)
        };
        double sum = 0;
        for (KinkedTile tile : tiles) {
            pieces.placeAsConvex(tile, preferences);
            switches = 0;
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

    private void placeChoice(KinkedTile tile, int lane, UtilityEnvelope envelope, Preferences preferences) {
        int width = tile.width;
        double index = pieces.index[lane];
        for (int rank = 1; rank < envelope.size(); rank++) {
            int left = envelope.piece(rank - 1) * width + lane;
            int right = envelope.piece(rank) * width + lane;
            for (int cell = left + width; cell <= right; cell += width) {
                pieces.bounds[cell] = envelope.bound(rank) - index;
            }
            if (envelope.isSwitch(rank)) {
                switchPlaces[3 * switches] = lane;
                switchPlaces[3 * switches + 1] = envelope.piece(rank - 1);
                switchPlaces[3 * switches + 2] = envelope.piece(rank);
                switchSlopes[3 * switches] = envelope.boundByPrice(rank);
                switchSlopes[3 * switches + 1] = envelope.boundByIncome(rank);
                switchSlopes[3 * switches + 2] = envelope.boundByFlypaper(rank);
                switches++;
            }
        }
        for (int j = 0; layout.hasFlypaper() && j <= budgets.kinks(tile.rows[lane]); j++) {
            BudgetLine line = envelope.segment(j);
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
            double flux = pieces.heightAtTop(tile, left, lane) / convolutions[left % 2].given()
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

package dev.flypaper.model.ordered;

import dev.flypaper.model.likelihood.BatchObjective.EvaluationRequest;
import dev.flypaper.model.ordered.OrderedBlock.Tile;
import dev.flypaper.numeric.IntervalProbability;
import dev.flypaper.numeric.RowWeights;
import java.util.List;

/** The plain kernel, for any link: the reference for the vector one, and its stand-in for rows far out in a tail. */
final class ScalarOrderedKernel implements OrderedKernel {
    @Override
    public double[][] evaluate(OrderedBlock block, List<RowWeights> weights, List<EvaluationRequest> requests) {
        int columns = block.columns();
        double[][] sums = new double[requests.size()][requests.get(0).point().length + 1];
        double[] values = new double[OrderedBlock.TILE_ROWS];
        double[] own = new double[OrderedBlock.TILE_ROWS];

        for (Tile tile : block.tiles()) {
            for (int k = 0; k < sums.length; k++) {
                EvaluationRequest request = requests.get(k);
                weights.get(request.resample()).copy(tile.offset(), tile.length(), own);
                differentiate(block, tile, request.point(), own, values, sums[k]);
                addTimesColumns(tile, columns, values, sums[k]);
            }
        }
        return sums;
    }

    @Override
    public void addCombination(Tile tile, int firstColumn, int count, double[] coefficients, int at, double[] values) {
        for (int j = 0; j < count; j++) {
            for (int i = 0, from = (firstColumn + j) * tile.length(); i < tile.length(); i++) {
                values[i] += coefficients[at + j] * tile.x()[from + i];
            }
        }
    }

    @Override
    public void addProducts(Tile tile, int firstColumn, int count, double[] values, double[] sums, int at) {
        for (int j = 0; j < count; j++) {
            double sum = 0;
            for (int i = 0, from = (firstColumn + j) * tile.length(); i < tile.length(); i++) {
                sum += values[i] * tile.x()[from + i];
            }
            sums[at + j] += sum;
        }
    }

    /** Writes q'b for each row. */
    static void index(Tile tile, int columns, double[] point, double[] index) {
        double[] x = tile.x();
        int length = tile.length();
        for (int i = 0; i < length; i += 4) {
            double sum0 = 0;
            double sum1 = 0;
            double sum2 = 0;
            double sum3 = 0;
            for (int j = 0, at = i; j < columns; j++, at += length) {
                double slope = point[j];
                sum0 += slope * x[at];
                sum1 += slope * x[at + 1];
                sum2 += slope * x[at + 2];
                sum3 += slope * x[at + 3];
            }
            index[i] = sum0;
            index[i + 1] = sum1;
            index[i + 2] = sum2;
            index[i + 3] = sum3;
        }
    }

    /** Writes each row's weighted derivative by its index, and adds to the value and the cuts' gradient. */
    static void differentiate(
            OrderedBlock block, Tile tile, double[] point, double[] weights, double[] index, double[] sums) {
        int columns = block.columns();
        index(tile, columns, point, index);

        IntervalProbability interval = block.link().interval();
        double lower = OrderedKernel.lowerCut(point, columns, tile.level());
        double upper = OrderedKernel.upperCut(point, columns, tile.level());
        double value = 0;
        double atLower = 0;
        double atUpper = 0;
        for (int i = 0; i < tile.length(); i++) {
            double weight = weights[i];
            if (weight == 0) {
                index[i] = 0;
                continue;
            }
            interval.set(lower - index[i], upper - index[i]);
            value += weight * interval.logProbability();
            atLower += weight * interval.lowerRatio();
            atUpper += weight * interval.upperRatio();
            index[i] = weight * (interval.lowerRatio() - interval.upperRatio());
        }
        sums[point.length] += value;
        OrderedKernel.addToCuts(sums, columns, tile.level(), atLower, atUpper);
    }

    /** Adds Σ value·q over the tile's rows. */
    static void addTimesColumns(Tile tile, int columns, double[] values, double[] sums) {
        double[] x = tile.x();
        int length = tile.length();
        for (int j = 0; j < columns; j++) {
            double sum0 = 0;
            double sum1 = 0;
            double sum2 = 0;
            double sum3 = 0;
            for (int i = 0, at = j * length; i < length; i += 4, at += 4) {
                sum0 += values[i] * x[at];
                sum1 += values[i + 1] * x[at + 1];
                sum2 += values[i + 2] * x[at + 2];
                sum3 += values[i + 3] * x[at + 3];
            }
            sums[j] += sum0 + sum1 + sum2 + sum3;
        }
    }
}

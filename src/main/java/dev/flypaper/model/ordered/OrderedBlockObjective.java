package dev.flypaper.model.ordered;

import dev.flypaper.model.likelihood.BatchObjective.EvaluationRequest;
import dev.flypaper.model.likelihood.BatchObjective.Need;
import dev.flypaper.model.ordered.OrderedBlock.Tile;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RowWeights;
import dev.flypaper.optimize.Objective;
import java.util.List;

/**
 * An ordered model on all of a block's columns, under one vector of weights.
 *
 * @param weights in the order of the tiles
 */
record OrderedBlockObjective(OrderedBlock block, double[] weights) implements Objective {
    @Override
    public double evaluate(double[] point, double[] gradient) {
        double[] sums = OrderedKernel.BEST
                .evaluate(
                        block,
                        List.of(RowWeights.of(weights)),
                        List.of(new EvaluationRequest(0, point, Need.GRADIENT_AND_VALUE)))[0];
        System.arraycopy(sums, 0, gradient, 0, point.length);
        return sums[point.length];
    }

    /** Each bound is a cut less the index, so the slopes' block is Σ weight·(both bounds' curvature)·qq'. */
    @Override
    public double[][] information(double[] point) {
        int columns = block.columns();
        double[][] information = new double[point.length][point.length];
        double[] ofIndex = new double[block.paddedRows()];
        for (Tile tile : block.tiles()) {
            addCuts(tile, point, information, ofIndex);
        }
        double[][] products = block.crossProducts(ofIndex);
        for (int j = 0; j < columns; j++) {
            System.arraycopy(products[j + 1], 1, information[j], 0, j + 1);
        }
        return Matrices.symmetrize(information);
    }

    /** Adds to the cuts' rows, below the diagonal, and records each row's curvature in its index. */
    private void addCuts(Tile tile, double[] point, double[][] information, double[] ofIndex) {
        double[] index = new double[tile.length()];
        double[] withLower = new double[tile.length()];
        double[] withUpper = new double[tile.length()];
        ScalarOrderedKernel.index(tile, block.columns(), point, index);
        OrderedRow row = new OrderedRow(block, point).moveTo(tile, 0, index[0]);
        double cross = 0;
        for (int i = 0; i < tile.rows().length; i++) {
            double weight = weights[tile.offset() + i];
            if (weight > 0) {
                row.moveTo(tile, i, index[i]);
                cross += weight * row.interval.crossCurvature();
                withLower[i] = -weight * (row.interval.lowerCurvature() + row.interval.crossCurvature());
                withUpper[i] = -weight * (row.interval.upperCurvature() + row.interval.crossCurvature());
                ofIndex[tile.offset() + i] = -withLower[i] - withUpper[i];
            }
        }
        addCut(tile, row.lowerCut(), withLower, cross, information);
        addCut(tile, row.upperCut(), withUpper, cross, information);
        if (row.lowerCut() >= 0 && row.upperCut() >= 0) {
            information[row.upperCut()][row.lowerCut()] += cross;
        }
    }

    private void addCut(Tile tile, int cut, double[] withIndex, double cross, double[][] information) {
        if (cut >= 0) {
            ScalarOrderedKernel.addTimesColumns(tile, block.columns(), withIndex, information[cut]);
            information[cut][cut] -= Matrices.sum(withIndex) + cross;
        }
    }
}

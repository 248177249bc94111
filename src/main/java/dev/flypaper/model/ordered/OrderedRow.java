package dev.flypaper.model.ordered;

import dev.flypaper.model.ordered.OrderedBlock.Tile;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Scores;
import java.util.Arrays;
import java.util.function.Consumer;

/** A cursor over a block's rows at a point, for the work that needs each row's own derivatives. */
final class OrderedRow {
    private final int columns;
    private final double[] point;
    final LevelInterval interval;
    private Tile tile;
    private int position;

    OrderedRow(OrderedBlock block, double[] point) {
        this.point = point;
        interval = new LevelInterval(block.link());
        columns = block.columns();
        tile = block.tiles().get(0);
    }

    /** Visits every row but the padding. */
    static void each(OrderedBlock block, double[] point, Consumer<OrderedRow> visitor) {
        OrderedRow row = new OrderedRow(block, point);
        double[] index = new double[OrderedBlock.TILE_ROWS];
        for (Tile tile : block.tiles()) {
            ScalarOrderedKernel.index(tile, block.columns(), point, index);
            for (int i = 0; i < tile.rows().length; i++) {
                visitor.accept(row.moveTo(tile, i, index[i]));
            }
        }
    }

    OrderedRow moveTo(Tile next, int row, double index) {
        tile = next;
        position = row;
        double lower = OrderedKernel.lowerCut(point, columns, tile.level()) - index;
        double upper = OrderedKernel.upperCut(point, columns, tile.level()) - index;
        interval.set(lower, upper);
        return this;
    }

    /** The log-densities at a point. */
    static Scores<OrderedBlock> logDensities(double[] point) {
        return (block, sink) ->
                each(block, point, row -> sink.accept(row.number(), new double[] {row.interval.logProbability()}));
    }

    /** Its position in the frame. */
    int number() {
        return tile.rows()[position];
    }

    /** Writes (1, q). */
    void regressors(double[] into) {
        into[0] = 1;
        for (int j = 0; j < columns; j++) {
            into[j + 1] = tile.x()[j * tile.length() + position];
        }
    }

    /** Writes the gradient of ln P by the point. */
    void scores(double[] into) {
        double slope = interval.lowerRatio() - interval.upperRatio();
        for (int j = 0; j < columns; j++) {
            into[j] = slope * tile.x()[j * tile.length() + position];
        }
        Arrays.fill(into, columns, into.length, 0);
        if (lowerCut() >= 0) {
            into[lowerCut()] = -interval.lowerRatio();
        }
        if (upperCut() >= 0) {
            into[upperCut()] = interval.upperRatio();
        }
    }

    /** Visits two vectors whose outer products add up to the row's information. */
    void roots(Consumer<double[]> visitor) {
        for (double[] root : interval.roots()) {
            visitor.accept(ofBounds(root[0], root[1]));
        }
    }

    /** The gradient by the point of a combination of the two bounds. */
    private double[] ofBounds(double ofLower, double ofUpper) {
        double[] gradient = new double[point.length];
        for (int j = 0; j < columns; j++) {
            gradient[j] = -(ofLower + ofUpper) * tile.x()[j * tile.length() + position];
        }
        if (lowerCut() >= 0) {
            gradient[lowerCut()] = ofLower;
        }
        if (upperCut() >= 0) {
            gradient[upperCut()] = ofUpper;
        }
        return gradient;
    }

    /** Where the point holds this row's lower cut, or −1. */
    int lowerCut() {
        return tile.level() == 0 ? -1 : columns + tile.level() - 1;
    }

    int upperCut() {
        return columns + tile.level() == point.length ? -1 : columns + tile.level();
    }

    /** trace(covariance · this row's information), through the variances of its two bounds. */
    double leverage(double[][] covariance) {
        double[] negated = new double[point.length];
        for (int j = 0; j < columns; j++) {
            negated[j] = -tile.x()[j * tile.length() + position];
        }
        double[] moved = Matrices.times(negated, covariance);
        double ofIndex = Matrices.dot(moved, negated);
        int low = lowerCut() < 0 ? upperCut() : lowerCut();
        int high = upperCut() < 0 ? lowerCut() : upperCut();
        return interval.lowerCurvature() * (ofIndex + 2 * moved[low] + covariance[low][low])
                + interval.upperCurvature() * (ofIndex + 2 * moved[high] + covariance[high][high])
                + 2 * interval.crossCurvature() * (ofIndex + moved[low] + moved[high] + covariance[low][high]);
    }
}

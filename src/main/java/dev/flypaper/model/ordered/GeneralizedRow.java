package dev.flypaper.model.ordered;

import dev.flypaper.model.ordered.OrderedBlock.Tile;
import dev.flypaper.numeric.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** A cursor over a block's rows under {@link GeneralizedLikelihood}. It is the plain reference for {@link GeneralizedObjective}. */
final class GeneralizedRow {
    final LevelInterval interval;

    // The gradients of the two bounds by the point, with zeros for one that is infinite, and the row's z.
    final double[] ofLower;
    final double[] ofUpper;
    final double[] z;

    private final Thresholds thresholds;
    private final double[] centre;
    private final double[] point;
    private final double[] columns;
    private int number;

    GeneralizedRow(Thresholds thresholds, double[] centre, double[] point) {
        this.thresholds = thresholds;
        this.centre = centre;
        this.point = point;
        interval = new LevelInterval(thresholds.index().link());
        ofLower = new double[point.length];
        ofUpper = new double[point.length];
        z = new double[centre.length];
        columns = new double[thresholds.design().width()];
    }

    /** Visits every row but the padding. */
    void each(OrderedBlock block, Consumer<GeneralizedRow> visitor) {
        for (Tile tile : block.tiles()) {
            for (int i = 0; i < tile.rows().length; i++) {
                visitor.accept(moveTo(tile, i));
            }
        }
    }

    GeneralizedRow moveTo(Tile tile, int position) {
        number = tile.rows()[position];
        for (int j = 0; j < columns.length; j++) {
            columns[j] = tile.x()[j * tile.length() + position];
        }
        double logScale = 0;
        for (int j = 0; j < z.length; j++) {
            z[j] = columns[columns.length - z.length + j] - centre[j];
            logScale += z[j] * point[point.length - z.length + j];
        }
        double precision = Math.exp(-logScale);
        interval.set(bound(tile.level() - 1, precision, ofLower), bound(tile.level(), precision, ofUpper));
        return this;
    }

    private double bound(int threshold, double precision, double[] gradient) {
        Arrays.fill(gradient, 0);
        if (threshold < 0 || threshold == thresholds.count()) {
            return threshold < 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        int slopes = thresholds.index().slopes();
        int own = thresholds.slopesAt(threshold);
        gradient[slopes + threshold] = precision;
        for (int j = 0; j < columns.length - z.length; j++) {
            gradient[j < slopes ? j : own + j - slopes] = -precision * columns[j];
        }
        double bound = Matrices.dot(gradient, point);
        for (int j = 0; j < z.length; j++) {
            gradient[point.length - z.length + j] = -bound * z[j];
        }
        return bound;
    }

    /** Its position in the frame. */
    int number() {
        return number;
    }

    /** The gradient of ln P by the point. */
    double[] scores() {
        return combined(-interval.lowerRatio(), interval.upperRatio());
    }

    /** Two vectors whose outer products add up to the row's information, but for terms whose mean is 0. */
    List<double[]> roots() {
        return Arrays.stream(interval.roots())
                .map(root -> combined(root[0], root[1]))
                .toList();
    }

    private double[] combined(double lower, double upper) {
        return Matrices.plus(Matrices.scaled(lower, ofLower), upper, ofUpper);
    }
}

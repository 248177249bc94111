package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The full sample's sizes of things, which set the working coordinates, the floors and the starts.
 *
 * @param observed the factor of {@link KinkedBlock#regression} on the segment where each row was seen
 * @param central the same on the segment that holds the mean quantity, which no row chose and so is exogenous
 */
record SampleScales(ParameterIndex layout, QrFactor observed, QrFactor central) implements Serializable {
    static SampleScales of(WeightedSample<KinkedBlock> rows, ParameterIndex layout, double flypaper) {
        double[] sums = rows.sum((block, weights) ->
                new double[] {Matrices.dot(block.quantities(), weights.values()), Matrices.sum(weights.values())});
        double mean = sums[0] / sums[1];
        return rows.reduce(
                (block, weights) -> new SampleScales(
                        layout,
                        QrFactor.of(block.observed(flypaper), weights.values()),
                        QrFactor.of(block.regression(row -> mean, flypaper), weights.values())),
                (some, more) ->
                        new SampleScales(layout, some.observed.merge(more.observed), some.central.merge(more.central)));
    }

    /** As {@link #observed}, without the rows at a corner, which bound a coefficient from one side only. */
    static QrFactor offCorner(WeightedSample<KinkedBlock> rows, double flypaper) {
        return rows.reduce(
                (block, weights) -> {
                    double[] kept = new double[block.size()];
                    Arrays.setAll(kept, row -> block.isAtCorner(row) ? 0 : weights.values()[row]);
                    return QrFactor.of(block.observed(flypaper), kept);
                },
                QrFactor::merge);
    }

    double weight() {
        return observed.rows()[0][0] * observed.rows()[0][0];
    }

    boolean outcomeVaries() {
        return varies(layout.lastEffect() + 1);
    }

    /** The standard deviation of t, or a stand-in where it has none. */
    double outcome() {
        return deviation(layout.lastEffect() + 1);
    }

    double meanOutcome() {
        return mean(layout.lastEffect() + 1);
    }

    /** The quantity at the mean of t. Sums of quantities are taken about it, so that they lose no digits. */
    double centre(Demand form) {
        return form.quantity(meanOutcome());
    }

    /** The change in a parameter that one working coordinate makes. */
    double unit(int parameter) {
        if (layout.hasFlypaper() && parameter == layout.flypaper()) {
            return 1;
        }
        return parameter == 0 || parameter > layout.lastEffect() ? outcome() : outcome() / deviation(parameter);
    }

    /** Diagonal, except that the first coordinate is the taste at the columns' means. */
    double[][] basis() {
        double[][] basis = new double[layout.size()][layout.size()];
        for (int j = 0; j < layout.size(); j++) {
            basis[j][j] = unit(j);
            if (j > 0 && j <= layout.lastEffect()) {
                basis[0][j] = -mean(j) * unit(j);
            }
        }
        return basis;
    }

    private double mean(int column) {
        return observed.rows()[0][column] / observed.rows()[0][0];
    }

    private double deviation(int column) {
        if (varies(column)) {
            return Math.sqrt(squares(column) / Math.max(1, weight() - 1));
        }
        return mean(column) == 0 ? 1 : Math.abs(mean(column));
    }

    private boolean varies(int column) {
        return Math.sqrt(squares(column)) > QrFactor.DEPENDENT * observed.length(column);
    }

    private double squares(int column) {
        return IntStream.rangeClosed(1, column)
                .mapToDouble(i -> observed.rows()[i][column] * observed.rows()[i][column])
                .sum();
    }
}

package dev.flypaper.model.ordered;

import dev.flypaper.api.InputException;
import dev.flypaper.design.Whitening;
import dev.flypaper.message.MessageText;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.ConicHull;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.RankedConstraint;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * That one threshold lies above the one before it, on every row of the sample.
 *
 * @param rows the whitened v of those rows that imply the others
 */
record ThresholdOrder(Thresholds thresholds, int threshold, double[][] rows) implements RankedConstraint.Conditions {
    static List<Constraint> of(Thresholds thresholds, Whitening whitening, WeightedSample<ModelFrame> sample) {
        if (thresholds.nonparallel().width() == 0) {
            return thresholds.index().constraints(thresholds.size());
        }
        if (thresholds.count() < 2) {
            return List.of();
        }
        List<double[]> extreme = sample.reduce(
                (frame, weights) -> spanning(List.of(Matrices.transpose(whitening.apply(
                        thresholds.nonparallel().matrix(frame).withConstant().dense())))),
                (some, more) -> spanning(Concat.join(some, more)));
        double[][] rows = extreme.stream()
                .map(row -> Arrays.copyOfRange(row, 1, row.length))
                .toArray(double[][]::new);
        List<String> cuts = thresholds.index().levels().cuts();
        return IntStream.range(1, thresholds.count())
                .boxed()
                .flatMap(j -> RankedConstraint.of(
                        "the thresholds " + cuts.get(j - 1) + " and " + cuts.get(j) + " meet on some row",
                        new ThresholdOrder(thresholds, j, rows),
                        rows.length,
                        rows[0].length)
                        .stream())
                .toList();
    }

    private static List<double[]> spanning(List<double[]> rows) {
        List<double[]> kept = ConicHull.spanning(rows, row -> row);
        if (kept.size() > RankedConstraint.MOST) {
            throw new InputException("model.nonparallel has so many continuous variables that more than "
                    + MessageText.whole(RankedConstraint.MOST)
                    + " rows each need their thresholds kept in order. Move some to model.x, or round them.");
        }
        return kept;
    }

    @Override
    public double[] slacks(double[] point) {
        int cut = thresholds.index().slopes() + threshold;
        double[] difference = new double[rows[0].length];
        int at = thresholds.slopesAt(threshold);
        Arrays.setAll(difference, j -> point[at + j] - point[at - difference.length + j]);
        double[] slacks = Matrices.times(rows, difference);
        Arrays.setAll(slacks, i -> point[cut] - point[cut - 1] - slacks[i] - LatentIndex.LEAST_GAP);
        return slacks;
    }

    @Override
    public double slack(int index, double[] point) {
        double[] normal = new double[point.length];
        gradient(index, point, normal);
        return Matrices.dot(normal, point) - LatentIndex.LEAST_GAP;
    }

    @Override
    public void gradient(int index, double[] point, double[] gradient) {
        int cut = thresholds.index().slopes() + threshold;
        int at = thresholds.slopesAt(threshold);
        Arrays.fill(gradient, 0);
        gradient[cut] = 1;
        gradient[cut - 1] = -1;
        for (int j = 0; j < rows[index].length; j++) {
            gradient[at + j] = -rows[index][j];
            gradient[at - rows[index].length + j] = rows[index][j];
        }
    }
}

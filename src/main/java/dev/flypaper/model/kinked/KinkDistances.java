package dev.flypaper.model.kinked;

import dev.flypaper.model.Curve;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.likelihood.MleContext;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Histograms of the outcome less each row's own nearest threshold of one kind, as in Moffitt's Figures 7 and 8. */
record KinkDistances() implements PostEstimation<KinkedBlock> {
    private static final List<String> KINDS = List.of("around_convex_kink", "around_nonconvex_kink", "around_jump");

    /** A histogram reaches this many times the root of the mean squared distance to each side. */
    private static final double REACH = 2;

    @Override
    public Diagnostics diagnostics(MleContext<KinkedBlock> mle) {
        WeightedSample<double[][]> distances = mle.rows().map((block, weights) -> distances(block));
        double[][] moments = distances.reduce(
                (kinds, weights) -> Arrays.stream(kinds)
                        .map(kind -> moments(kind, weights.values()))
                        .toArray(double[][]::new),
                Matrices::plus);
        double[] reaches = Arrays.stream(moments)
                .mapToDouble(sums -> REACH * Math.sqrt(sums[2] / sums[1]))
                .toArray();
        // An odd number of bins puts the threshold in the middle of one.
        int[] bins = Arrays.stream(moments)
                .mapToInt(sums -> 1 + 2 * (int) Math.max(4, Math.min(40, 2 * Math.cbrt(sums[0]))))
                .toArray();
        double[][] masses = distances.reduce(
                (kinds, weights) -> IntStream.range(0, kinds.length)
                        .mapToObj(k -> histogram(kinds[k], weights.values(), reaches[k], bins[k]))
                        .toArray(double[][]::new),
                Matrices::plus);
        List<Curve> curves = IntStream.range(0, KINDS.size())
                .filter(k -> reaches[k] > 0)
                .mapToObj(k -> {
                    double width = 2 * reaches[k] / bins[k];
                    return new Curve(
                            KINDS.get(k),
                            IntStream.range(0, bins[k])
                                    .mapToDouble(bin -> (bin + 0.5) * width - reaches[k])
                                    .toArray(),
                            Matrices.scaled(1 / (width * moments[k][1]), masses[k]));
                })
                .toList();
        return new Diagnostics(List.of(), List.of(), Map.of(), curves);
    }

    /** As [kind][row], with NaN for a row that has no such threshold or is at the corner. */
    private static double[][] distances(KinkedBlock block) {
        Budgets budgets = block.budgets();
        IntUnaryOperator kindOf =
                segment -> budgets.paymentJump(segment) != 0 ? 2 : budgets.priceFalls(segment, 1) ? 1 : 0;
        return IntStream.range(0, KINDS.size())
                .mapToObj(kind -> IntStream.range(0, block.size())
                        .mapToDouble(row -> block.isAtCorner(row)
                                ? Double.NaN
                                : block.quantities()[row]
                                        - block.nearestKink(row, segment -> kindOf.applyAsInt(segment) == kind))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The rows, their weight and their sum of squares. */
    private static double[] moments(double[] distances, double[] weights) {
        double[] sums = new double[3];
        for (int row = 0; row < distances.length; row++) {
            if (!Double.isNaN(distances[row])) {
                Matrices.addTo(sums, 1, new double[] {1, weights[row], weights[row] * distances[row] * distances[row]});
            }
        }
        return sums;
    }

    private static double[] histogram(double[] distances, double[] weights, double reach, int bins) {
        double[] masses = new double[bins];
        for (int row = 0; row < distances.length; row++) {
            if (Math.abs(distances[row]) < reach) {
                masses[Math.min(bins - 1, (int) (bins * (distances[row] + reach) / (2 * reach)))] += weights[row];
            }
        }
        return masses;
    }
}

package dev.flypaper.inference;

import dev.flypaper.model.Linearization;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ClusterScoreSums;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * For each term, its errors from the Hessian and from the sandwich, and BCa's acceleration. NaN where there is none.
 */
public record AnalyticErrors(double[] model, double[] robust, double[] acceleration) implements Serializable {
    public static <B> AnalyticErrors of(Linearization<B> linear, WeightedSample<B> rows, boolean accelerate) {
        double[] acceleration =
                accelerate ? acceleration(linear, rows) : Matrices.filled(linear.influence().length, Double.NaN);
        return new AnalyticErrors(roots(linear.covariance(), linear.jacobian()), robust(linear, rows), acceleration);
    }

    public static <B> double[] robust(Linearization<B> linear, WeightedSample<B> rows) {
        return roots(
                ClusterScoreSums.of(rows, linear.scores(), linear.influence()[0].length)
                        .meat(),
                linear.influence());
    }

    private static double[] roots(double[][] matrix, double[][] loadings) {
        return Arrays.stream(loadings)
                .mapToDouble(loading -> Math.sqrt(Matrices.quadratic(matrix, loading)))
                .map(error -> error > 0 && Double.isFinite(error) ? error : Double.NaN)
                .toArray();
    }

    /** a = ΣL³/(6(ΣL²)^(3/2)) over the units' influence values L. */
    private static <B> double[] acceleration(Linearization<B> linear, WeightedSample<B> rows) {
        double[][] influence = Matrices.transpose(linear.influence());
        int terms = linear.influence().length;
        double[] sums = ClusterScoreSums.tally(rows, linear.scores(), 2 * terms, (total, scores, repeats) -> {
            double[] values = Matrices.times(scores, influence);
            for (int t = 0; t < values.length; t++) {
                double value = values[t];
                total[t] += repeats * value * value;
                total[terms + t] += repeats * value * value * value;
            }
        });
        return IntStream.range(0, terms)
                .mapToDouble(t -> sums[terms + t] / (6 * Math.pow(sums[t], 1.5)))
                .toArray();
    }
}

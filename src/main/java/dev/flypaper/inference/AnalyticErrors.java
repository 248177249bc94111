package dev.flypaper.inference;

import dev.flypaper.design.Aliasing;
import dev.flypaper.model.Linearization;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Sandwich;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * For each term, its errors from the Hessian and from the sandwich, BCa's acceleration, and how many units it rests on.
 * NaN where there is none.
 */
public record AnalyticErrors(double[] model, double[] robust, double[] acceleration, double[] effectiveUnits)
        implements Serializable {
    public static <B> AnalyticErrors of(Linearization<B> linear, WeightedSample<B> rows, boolean accelerate) {
        Supplier<double[][]> ofScores = () -> {
            Sandwich sandwich = Sandwich.of(rows, linear.scores(), linear.influence()[0].length);
            return new double[][] {
                roots(sandwich.meat(), linear.influence()),
                accelerate
                        ? acceleration(linear, rows, sandwich)
                        : Matrices.filled(linear.influence().length, Double.NaN)
            };
        };
        Map.Entry<double[][], double[]> found =
                rows.blocks().both(ofScores, () -> EffectiveUnits.of(rows, linear.leverage(), linear.influence()));
        return new AnalyticErrors(
                roots(linear.covariance(), linear.jacobian()), found.getKey()[0], found.getKey()[1], found.getValue());
    }

    public static <B> double[] robust(Linearization<B> linear, WeightedSample<B> rows) {
        return roots(
                Sandwich.of(rows, linear.scores(), linear.influence()[0].length).meat(), linear.influence());
    }

    private static double[] roots(double[][] matrix, double[][] loadings) {
        return Arrays.stream(loadings)
                .mapToDouble(loading -> Math.sqrt(Aliasing.combine(loading, Matrices.times(loading, matrix))))
                .map(error -> error > 0 && Double.isFinite(error) ? error : Double.NaN)
                .toArray();
    }

    /** a = ΣL³/(6(ΣL²)^(3/2)) over the units' influence values L, centred within strata. */
    private static <B> double[] acceleration(Linearization<B> linear, WeightedSample<B> rows, Sandwich sandwich) {
        double[][] influence = Matrices.transpose(linear.influence());
        int terms = linear.influence().length;
        double[] sums = sandwich.tally(rows, linear.scores(), 2 * terms, (total, scores, repeats) -> {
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

package dev.flypaper.model;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.SymmetricEigen;
import dev.flypaper.sample.ClusterScoreSums;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Takeuchi's trace(H⁻¹J), where H is minus the Hessian and J sums the outer products of the units' scores.
 *
 * @param scoreless how many directions among the parameters that it covers have a score of 0 in every unit
 * @param uncovered how many parameters it leaves out, since a constraint pins them or they are the effects of one unit
 */
public record Trace(double value, int scoreless, int uncovered) implements Serializable {
    /** An eigenvalue of a correlation matrix, or of H⁻¹J, that is below this is 0. */
    private static final double ZERO = 1e-9;

    /**
     * Over some of the terms.
     *
     * @param scale what turns their model-based covariance into H⁻¹
     * @param free how many parameters they stand for, or −1 for as many as their covariance has directions
     */
    public static <B> Trace of(
            WeightedSample<B> rows, Linearization<B> linear, IntStream terms, double scale, int free) {
        List<double[]> slopes = new ArrayList<>();
        List<double[]> influences = new ArrayList<>();
        terms.forEach(term -> {
            double error = Math.sqrt(scale * Matrices.quadratic(linear.covariance(), linear.jacobian()[term]));
            if (error > 0 && Double.isFinite(error)) {
                slopes.add(Matrices.scaled(1 / error, linear.jacobian()[term]));
                influences.add(Matrices.scaled(1 / error, linear.influence()[term]));
            }
        });
        if (slopes.isEmpty()) {
            return new Trace(0, 0, Math.max(0, free));
        }
        SymmetricEigen model = SymmetricEigen.of(
                Matrices.scaled(scale, Matrices.sandwich(slopes.toArray(double[][]::new), linear.covariance())));
        double[][] standard = Matrices.times(
                IntStream.range(0, slopes.size())
                        .filter(k -> model.values()[k] > 1e-4 * ZERO)
                        .mapToObj(k -> Matrices.scaled(1 / Math.sqrt(model.values()[k]), model.vectors()[k]))
                        .toArray(double[][]::new),
                influences.toArray(double[][]::new));
        double[] ratios = SymmetricEigen.of(Matrices.sandwich(
                        standard,
                        ClusterScoreSums.of(rows, linear.scores(), standard[0].length)
                                .squares()))
                .values();
        return new Trace(
                Matrices.sum(ratios),
                (int) Arrays.stream(ratios).filter(ratio -> ratio < 100 * ZERO).count(),
                Math.max(0, free - ratios.length));
    }

    public Trace plus(Trace other) {
        return new Trace(value + other.value, scoreless + other.scoreless, uncovered + other.uncovered);
    }
}

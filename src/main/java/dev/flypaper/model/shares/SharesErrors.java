package dev.flypaper.model.shares;

import dev.flypaper.model.Linearization;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Leverage;
import dev.flypaper.sample.Scores;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Linearizes the terms. The coordinates are Rθ, for the factor R of the transformed regressors, and then the sums of squares
 * behind the variances, whose model-based covariance takes the errors as normal. As is usual, the slopes' errors treat
 * the variances as known.
 */
final class SharesErrors {
    /** The variances' part of a linearization, in coordinates of its own. */
    private record Variances(double[][] jacobian, double[] variances, Squares squares) {}

    /** The scores of the sums of squares, as [sum][row]. */
    private interface Squares extends Serializable {
        double[][] of(Panel panel);
    }

    private SharesErrors() {}

    static Linearization<Panel> linearize(PanelFit solution, Elasticities elasticities) {
        WithinRegression regression = solution.regression();
        VarianceComponents components = solution.components();
        Variances variances = components == null ? single(solution) : both(solution, components);
        int size = regression.size();
        int width = size + variances.variances().length;
        double[][] inverse = regression.qr().leading(size).inverse();
        double[][] slopes = Matrices.padded(inverse, size, width);
        double[][] jacobian = Concat.join(
                slopes,
                Arrays.stream(variances.jacobian())
                        .map(row -> Concat.join(new double[size], row))
                        .toArray(double[][]::new),
                Matrices.times(elasticities.gradients(), slopes));
        double[][] covariance = new double[width][width];
        for (int j = 0; j < width; j++) {
            covariance[j][j] = j < size ? solution.errorVariance() : variances.variances()[j - size];
        }
        return new Linearization<>(
                jacobian,
                covariance,
                jacobian,
                scores(regression, Matrices.transpose(inverse), variances.squares()),
                leverage(solution, Matrices.transpose(inverse), variances));
    }

    private static Leverage<Panel> leverage(PanelFit solution, double[][] orthonormal, Variances variances) {
        WithinTransform within = solution.regression().within();
        // In proportion to the slopes' coordinates, whose variance is the error's.
        double[] information =
                Matrices.scaled(1 / (solution.observations() * solution.errorVariance()), variances.variances());
        return Leverage.<Panel>ofRoots((panel, sink) ->
                        within.apply(panel).forEachRow((row, i) -> sink.accept(i, Matrices.times(orthonormal, row))))
                .thenEven(orthonormal.length, information);
    }

    private static Scores<Panel> scores(WithinRegression regression, double[][] orthonormal, Squares squares) {
        return (panel, sink) -> {
            double[] residual = regression.residual();
            double[][] sums = squares.of(panel);
            int size = orthonormal.length;
            double[] scores = new double[size + sums.length];
            regression.within().apply(panel).forEachRow((row, i) -> {
                double error = Matrices.dot(residual, row);
                for (int j = 0; j < scores.length; j++) {
                    scores[j] = j < size ? error * Matrices.dot(orthonormal[j], row) : sums[j - size][i];
                }
                sink.accept(i, scores);
            });
        };
    }

    /** σ_ε = √(Σ w·e² / degrees). */
    private static Variances single(PanelFit solution) {
        WithinRegression regression = solution.regression();
        double squares = regression.squares();
        double mean = squares / solution.observations();
        double slope = 1 / (2 * Math.sqrt(squares * solution.degrees()));
        return new Variances(
                new double[][] {{squares > 0 ? slope : 0}},
                new double[] {2 * squares * squares / solution.degrees()},
                panel -> new double[][] {
                    Arrays.stream(regression.residuals(panel))
                            .map(e -> e * e - mean)
                            .toArray()
                });
    }

    /** The two sums are independent and chi-square in a balanced panel, and are taken to be so in any other. */
    private static Variances both(PanelFit solution, VarianceComponents components) {
        double error = components.errorVariance();
        double category = components.categoryVariance();
        double[] copies = solution.copies().categories();
        double[] lengths = components.lengths();
        double[] squares = components.squares();
        // Each ē_i² is expected to be in proportion to σ_μ² + σ_ε²/T_i.
        double[] expected = new double[copies.length];
        Arrays.setAll(expected, i -> copies[i] > 0 ? category + error / lengths[i] : 0);
        double[] between = Matrices.scaled(squares[1] / Matrices.dot(copies, expected), expected);
        double count = Matrices.sum(copies);
        double within = squares[0] / (solution.observations() - count);
        double spread = IntStream.range(0, copies.length)
                .mapToDouble(i -> copies[i] * between[i] * between[i])
                .sum();
        WithinRegression pooled = solution.pooled();
        return new Variances(
                new double[][] {
                    Matrices.scaled(0.5 / Math.sqrt(error), components.inverse()[0]),
                    Matrices.scaled(
                            category > 0 ? 0.5 / Math.sqrt(category) : Double.NaN,
                            components.inverse()[1])
                },
                new double[] {
                    2 * squares[0] * squares[0] / components.expectations()[0][0], 2 * spread * count / (count - 1)
                },
                panel -> {
                    double[] residuals = pooled.residuals(panel);
                    double[][] scores = new double[2][residuals.length];
                    for (int row = 0; row < residuals.length; row++) {
                        int i = panel.categories()[row];
                        if (lengths[i] > 0) {
                            double mean = components.means()[i];
                            double deviation = residuals[row] - mean;
                            scores[0][row] = deviation * deviation - within * (1 - 1 / lengths[i]);
                            scores[1][row] = (mean * (mean + 2 * deviation) - between[i]) / lengths[i];
                        }
                    }
                    return scores;
                });
    }
}

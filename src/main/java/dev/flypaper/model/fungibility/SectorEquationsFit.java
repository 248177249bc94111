package dev.flypaper.model.fungibility;

import dev.flypaper.design.Aliasing;
import dev.flypaper.design.Columns;
import dev.flypaper.design.DesignMatrix;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.model.leastsquares.TwoStageFit;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.Scores;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One sample's two-stage fit of each sector's spending, with McGuire's structural terms and their derivatives.
 *
 * @param raw the second step's columns, and in {@code within} the same less any absorbed effects
 */
record SectorEquationsFit(
        IvDesign design,
        Blocks.Pass<OrthonormalBlock, Columns> raw,
        Blocks.Pass<OrthonormalBlock, Columns> within,
        TwoStageFit fit)
        implements Serializable {
    Estimate estimate() {
        double[][] identified = IntStream.range(0, fit.coefficients().length)
                .mapToObj(fit::identified)
                .toArray(double[][]::new);
        double[] coefficients = Concat.join(identified);
        double[] structural = StructuralParameters.applies(design.spec())
                ? StructuralParameters.of(design.spec(), readings()).values()
                : design.spec().priced().isEmpty() ? FlypaperRatios.values(identified) : new double[0];
        return Estimate.partial(fit.logLikelihood(), Concat.join(coefficients, structural));
    }

    /**
     * The coordinates are those of the equations; for recoveries, then each equation's mean squared residual, and the
     * mean of each regressor and outcome. The model-based covariance takes errors as normal and holds the means fixed.
     */
    Linearization<OrthonormalBlock> linearize() {
        Linearization<OrthonormalBlock> linear = fit.linearize().on(within);
        return StructuralParameters.applies(design.spec())
                ? extend(linear)
                : design.spec().priced().isEmpty()
                        ? linear.withRows(rows -> FlypaperRatios.extend(rows, fit.coefficients()))
                        : linear;
    }

    private Linearization<OrthonormalBlock> extend(Linearization<OrthonormalBlock> linear) {
        double[][] coefficients = Matrices.padded(linear.jacobian(), 2 * size(), width());
        double[][] recoveries = Matrices.times(
                StructuralParameters.of(design.spec(), readings()).gradients(), readingSlopes(coefficients));
        double[][] covariance = Matrices.padded(linear.covariance(), width(), width());
        for (int s = 0; s < 2; s++) {
            for (int t = 0; t < 2; t++) {
                covariance[squares(s)][squares(t)] = 2 * Math.pow(fit.errorCovariance(s, t), 2) / fit.observations();
            }
        }
        double[][] jacobian = Concat.join(coefficients, recoveries);
        return new Linearization<>(
                jacobian,
                covariance,
                jacobian,
                widened(),
                linear.leverage().thenEven(2 * size(), information(covariance)));
    }

    /** A row's part in the variance of each coordinate that follows the equations'. */
    private double[] information(double[][] covariance) {
        return Matrices.scaled(
                1 / fit.observations(), Arrays.copyOfRange(Matrices.diagonal(covariance), 2 * size(), width()));
    }

    /** What {@link StructuralParameters} reads. */
    private double[] readings() {
        double[] readings = new double[0];
        for (int s = 0; s < 2; s++) {
            double[] coefficients = fit.identified(s);
            readings = Concat.join(readings, new double[] {
                coefficients[IvDesign.RESOURCES],
                coefficients[grant(s)],
                coefficients[grant(1 - s)],
                fit.residualProduct(s, s) / fit.observations(),
                Aliasing.combine(matchAtMeans(s), coefficients),
                mean(size() + s) + mean(grant(s))
            });
        }
        return readings;
    }

    /** The derivatives of the readings by the coordinates, given those of the coefficients. */
    private double[][] readingSlopes(double[][] coefficients) {
        List<double[]> slopes = new ArrayList<>();
        for (int s = 0; s < 2; s++) {
            double[][] equation = Arrays.copyOfRange(coefficients, s * size(), (s + 1) * size());
            double[] squares =
                    Matrices.times(Matrices.scaled(1 / fit.observations(), fit.squaresGradient(s)), equation);
            squares[squares(s)] = 1;
            double[] slope = Matrices.times(matchAtMeans(s), equation);
            for (int j = 0; design.isPriced(s) && j < design.needs(); j++) {
                slope[means(design.firstNeed() + j)] = fit.coefficients()[s][design.match(s) + 1 + j];
            }
            double[] total = new double[width()];
            total[means(size() + s)] = 1;
            total[means(grant(s))] = 1;
            Collections.addAll(slopes, equation[IvDesign.RESOURCES], equation[grant(s)], equation[grant(1 - s)]);
            Collections.addAll(slopes, squares, slope, total);
        }
        return slopes.toArray(double[][]::new);
    }

    /** The weights on an equation's coefficients that give its slope on its own m, at mean x. */
    private double[] matchAtMeans(int s) {
        double[] weights = new double[size()];
        if (design.isPriced(s)) {
            weights[design.match(s)] = 1;
            for (int j = 0; j < design.needs(); j++) {
                weights[design.match(s) + 1 + j] = mean(design.firstNeed() + j);
            }
        }
        return weights;
    }

    private Scores<OrthonormalBlock> widened() {
        Scores<Columns> scores = fit.linearize().scores();
        double observations = fit.observations();
        double[][] residuals = {fit.residualWeights(0), fit.residualWeights(1)};
        double[] variances = {fit.residualProduct(0, 0) / observations, fit.residualProduct(1, 1) / observations};
        return (block, sink) -> within.over(block).forEachRun((run, from) -> {
            double[][] rows = Matrices.transpose(run);
            double[][] levels = raw.over(block).between(from, from + rows.length);
            scores.visit(new DesignMatrix(rows.length, List.of()).with(run), (i, leading) -> {
                double[] row = rows[i];
                double[] all = Arrays.copyOf(leading, width());
                for (int s = 0; s < 2; s++) {
                    double residual = Matrices.dot(residuals[s], row);
                    all[squares(s)] = (residual * residual - variances[s]) / observations;
                }
                for (int j = 0; j < size() + 2; j++) {
                    all[means(j)] = (levels[fit.equations().position(j)][i] - mean(j)) / observations;
                }
                sink.accept(from + i, all);
            });
        });
    }

    /** Of a regressor, or past the last of them, of an outcome. */
    private double mean(int regressor) {
        double[] constant = fit.all().rows()[0];
        return constant[fit.equations().position(regressor)] / constant[0];
    }

    private static int grant(int sector) {
        return IvDesign.RESOURCES + 1 + sector;
    }

    private int size() {
        return fit.equations().size();
    }

    /** The coordinate of an equation's mean squared residual. */
    private int squares(int s) {
        return 2 * size() + s;
    }

    /** The coordinate of a {@link #mean}. */
    private int means(int regressor) {
        return squares(2) + regressor;
    }

    private int width() {
        return means(size() + 2);
    }
}

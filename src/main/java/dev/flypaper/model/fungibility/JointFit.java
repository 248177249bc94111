package dev.flypaper.model.fungibility;

import dev.flypaper.design.Columns;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.leastsquares.HansenTest;
import dev.flypaper.model.leastsquares.OrthonormalBlock;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.FiniteDifferences;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Blocks;
import dev.flypaper.sample.Leverage;
import dev.flypaper.sample.Sandwich;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One sample's joint fit, with its derivatives.
 *
 * @param raw the second step's columns, and in {@code within} the same less any absorbed effects
 * @param columnMeans of all those columns
 */
record JointFit(
        JointDesign design,
        ThreeStageSystem system,
        ThreeStageSystem.Solution solution,
        Blocks.Pass<OrthonormalBlock, Columns> raw,
        Blocks.Pass<OrthonormalBlock, Columns> within,
        double[] columnMeans,
        boolean absorbed)
        implements Serializable {
    /** Those that {@link JointParameters#derive} takes. */
    private double[] means() {
        return Arrays.copyOfRange(columnMeans, design.meansAt(), columnMeans.length);
    }

    /** Over all the sectors, about their means. */
    double rSquared() {
        JointParameters layout = design.parameters();
        double[][] features = Matrices.transpose(system.spread());
        double[][] residuals = layout.residuals(solution.parameters());
        double unexplained = 0;
        double total = 0;
        for (int s = 0; s < residuals.length; s++) {
            double[] rotated = Matrices.times(residuals[s], features);
            double[] centred = Arrays.copyOfRange(features[layout.ownAt(s)], absorbed ? 0 : 1, rotated.length);
            unexplained += Matrices.dot(rotated, rotated);
            total += Matrices.dot(centred, centred);
        }
        return 1 - unexplained / total;
    }

    Estimate estimate() {
        double[] parameters = solution.identified();
        Estimate estimate = Estimate.partial(
                Double.NaN, Concat.join(parameters, design.parameters().derive(parameters, means())));
        return new Estimate(estimate.status(), estimate.message(), Double.NaN, solution.steps(), estimate.values());
    }

    /** As [sector][row]. Absorbed effects take up their means. */
    double[][] residuals(OrthonormalBlock block) {
        Columns columns = within.over(block);
        double[][] weights = design.parameters().residuals(solution.parameters());
        return IntStream.range(0, weights.length)
                .mapToObj(s -> Matrices.plus(
                        columns.times(onAll(weights[s])),
                        absorbed ? -Matrices.dot(columnMeans, onAll(weights[s])) : 0,
                        Matrices.filled(columns.rows(), 1)))
                .toArray(double[][]::new);
    }

    /** Weights on the features, as weights on all the columns. */
    private double[] onAll(double[] weights) {
        return Arrays.copyOf(Concat.join(new double[design.instruments()], weights), columnMeans.length);
    }

    /** Each row's part in the moments. */
    private Scores<OrthonormalBlock> moments() {
        return (block, sink) -> {
            double[][] errors = Matrices.transpose(Matrices.times(solution.whitening(), residuals(block)));
            within.over(block)
                    .forEachRow((row, i) -> sink.accept(i, product(errors[i], Matrices.times(system.basis(), row))));
        };
    }

    private static double[] product(double[] errors, double[] instruments) {
        return Concat.join(Arrays.stream(errors)
                .mapToObj(error -> Matrices.scaled(error, instruments))
                .toArray(double[][]::new));
    }

    /** The coordinates are the moments, which have a variance of 1, and then the means, which the model's errors hold fixed. */
    Linearization<OrthonormalBlock> linearize() {
        int size = solution.parameters().length;
        int count = solution.moments().length;
        double[] means = means();
        double[][] inverse = solution.aliasing().factor().leading(size).inverse();
        double[][] byMoment = Matrices.scaled(
                -1, Matrices.times(Matrices.times(inverse, Matrices.transpose(inverse)), solution.slopes()));
        double[][] coordinates = Matrices.padded(byMoment, size + means.length, count + means.length);
        IntStream.range(0, means.length).forEach(j -> coordinates[size + j][count + j] = 1);
        double[][] jacobian =
                Concat.join(Arrays.copyOf(coordinates, size), Matrices.times(derivedSlopes(), coordinates));
        Scores<OrthonormalBlock> moments = moments();
        Scores<OrthonormalBlock> scores = (block, sink) -> {
            double[][] averaged = Matrices.transpose(
                    Arrays.copyOfRange(raw.over(block).dense(), design.meansAt(), design.meansAt() + means.length));
            moments.visit(
                    block,
                    (row, own) -> sink.accept(
                            row,
                            Concat.join(
                                    own,
                                    Matrices.scaled(
                                            1 / system.observations(), Matrices.plus(averaged[row], -1, means)))));
        };
        double[][] equations = Matrices.identity(solution.whitening().length);
        Scores<OrthonormalBlock> roots = (block, sink) -> within.over(block).forEachRow((row, i) -> {
            double[] instruments = Matrices.times(system.basis(), row);
            for (double[] equation : equations) {
                sink.accept(i, product(equation, instruments));
            }
        });
        return new Linearization<>(
                jacobian,
                Matrices.padded(Matrices.identity(count), count + means.length, count + means.length),
                jacobian,
                scores,
                Leverage.ofRoots(roots).thenEven(count, new double[means.length]));
    }

    /** By the parameters and the means. */
    private double[][] derivedSlopes() {
        double[] point = Concat.join(solution.parameters(), means());
        int size = solution.parameters().length;
        return Matrices.transpose(IntStream.range(0, point.length)
                .mapToObj(j -> FiniteDifferences.central(
                        step -> {
                            double[] moved = point.clone();
                            moved[j] += step;
                            return design.parameters()
                                    .derive(Arrays.copyOf(moved, size), Arrays.copyOfRange(moved, size, moved.length));
                        },
                        1e-5 * Math.max(1e-3, Math.abs(point[j]))))
                .toArray(double[][]::new));
    }

    /** Hansen's J, from one step of efficient GMM. It is NaN if the units are too few. */
    TestResult robustTest(WeightedSample<OrthonormalBlock> rows) {
        int count = solution.moments().length;
        Sandwich sandwich = Sandwich.of(rows, moments(), count);
        double[][] columns = Stream.concat(
                        IntStream.range(0, solution.slopes().length)
                                .filter(j -> !solution.aliasing().aliases().containsKey(j))
                                .mapToObj(j -> solution.slopes()[j]),
                        Stream.of(solution.moments()))
                .toArray(double[][]::new);
        return HansenTest.of("overidentification-robust", columns, sandwich);
    }
}

package dev.flypaper.model.custom;

import dev.flypaper.api.Parameter;
import dev.flypaper.api.RowLikelihood;
import dev.flypaper.design.Design;
import dev.flypaper.numeric.FiniteDifferences;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.optimize.Constraint;
import dev.flypaper.optimize.LinearConstraint;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Scores;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A user's likelihood on the job's variables, with derivatives by central differences. */
record RowFunction(RowLikelihood likelihood, String outcome, Design design, List<Parameter> parameters)
        implements Serializable {
    /** In units where a row's curvature is about 1, this balances truncation against rounding. */
    private static final double STEP = 2e-5;

    /** Rows, each with its own array of regressors. */
    record RowBlock(double[] outcomes, double[][] x) implements Serializable {}

    RowBlock lay(ModelFrame frame) {
        double[][] x = new double[frame.size()][];
        design.matrix(frame).forEachRow((row, i) -> x[i] = row.clone());
        return new RowBlock(frame.numbers(outcome), x);
    }

    double value(RowBlock block, double[] weights, double[] at) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] == 0 ? 0 : weights[i] * likelihood.logLikelihood(at, block.outcomes()[i], block.x()[i]);
        }
        return Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY;
    }

    /** The slopes along each direction, and then the value. */
    double[] slopesThenValue(RowBlock block, double[] weights, double[] at, double[][] directions) {
        double[] sums = new double[directions.length + 1];
        sums[directions.length] = value(block, weights, at);
        if (Double.isFinite(sums[directions.length])) {
            visit(block, row -> weights[row] > 0, at, directions, (row, slopes) -> {
                for (int k = 0; k < slopes.length; k++) {
                    sums[k] += weights[row] * slopes[k];
                }
            });
        }
        return sums;
    }

    /** Each wanted row's slopes along the directions. */
    void visit(RowBlock block, IntPredicate wanted, double[] at, double[][] directions, Scores.Sink sink) {
        double[][] above = Arrays.stream(directions)
                .map(direction -> Matrices.plus(at, STEP, direction))
                .toArray(double[][]::new);
        double[][] below = Arrays.stream(directions)
                .map(direction -> Matrices.plus(at, -STEP, direction))
                .toArray(double[][]::new);
        double[] slopes = new double[directions.length];
        IntStream.range(0, block.outcomes().length).filter(wanted).forEach(row -> {
            ToDoubleFunction<double[]> value =
                    point -> likelihood.logLikelihood(point, block.outcomes()[row], block.x()[row]);
            for (int k = 0; k < slopes.length; k++) {
                double up = value.applyAsDouble(above[k]);
                double down = value.applyAsDouble(below[k]);
                double here = Double.isFinite(up - down) ? Double.NaN : value.applyAsDouble(at);
                slopes[k] = FiniteDifferences.derivative(up, here, down, STEP);
            }
            sink.accept(row, slopes);
        });
    }

    /** The parameters' bounds, on the coordinates u of origin + Σ u_k·direction_k. */
    List<Constraint> bounds(double[] origin, double[][] directions) {
        List<Constraint> bounds = new ArrayList<>();
        double[][] byParameter = Matrices.transpose(directions);
        for (int j = 0; j < byParameter.length; j++) {
            Parameter parameter = parameters.get(j);
            double length = Math.sqrt(Matrices.dot(byParameter[j], byParameter[j]));
            if (length > 0 && Double.isFinite(parameter.lower())) {
                bounds.add(new LinearConstraint(
                        parameter.name() + " is at its lower bound",
                        Matrices.scaled(1 / length, byParameter[j]),
                        (parameter.lower() - origin[j]) / length));
            }
            if (length > 0 && Double.isFinite(parameter.upper())) {
                bounds.add(new LinearConstraint(
                        parameter.name() + " is at its upper bound",
                        Matrices.scaled(-1 / length, byParameter[j]),
                        (origin[j] - parameter.upper()) / length));
            }
        }
        return bounds;
    }
}

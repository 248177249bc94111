package dev.flypaper.model.leastsquares;

import dev.flypaper.design.Columns;
import dev.flypaper.model.PointTest;
import dev.flypaper.model.TestResult;
import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Sandwich;
import dev.flypaper.sample.WeightedSample;
import java.util.List;

/**
 * The robust test of Anderson and Rubin (1949): if β is right, the instruments explain nothing of y − β·p. It holds its
 * size however weak they are.
 *
 * @param ofOutcome the effects of the orthonormal instruments on y, and in {@code ofRegressor} on p
 * @param covariance of the two, end to end
 */
public record AndersonRubin(
        String term, double[] ofOutcome, double[] ofRegressor, double[][] covariance, double degrees)
        implements PointTest {
    /** For one equation with one endogenous regressor. */
    public static AndersonRubin of(TwoStageFit fit, WeightedSample<Columns> rows) {
        IvSystem system = fit.equations();
        int known = system.known();
        FirstStage first = new FirstStage(
                fit.all(), system.exogenous().size(), system.instruments().size(), system.absorbed());
        Sandwich sandwich = Sandwich.of(
                rows,
                first.scores(List.of(first.residualWeights(known + 1), first.residualWeights(known))),
                2 * first.instruments());
        return new AndersonRubin(
                system.endogenous().get(0).name(),
                first.effects(known + 1),
                first.effects(known),
                sandwich.meat(),
                sandwich.degrees());
    }

    @Override
    public double pValue(double value) {
        int count = ofOutcome.length;
        double[][] combination = new double[count][2 * count];
        for (int j = 0; j < count; j++) {
            combination[j][j] = 1;
            combination[j][count + j] = -value;
        }
        double[] effects = Matrices.plus(ofOutcome, -value, ofRegressor);
        return Cholesky.of(Matrices.sandwich(combination, covariance))
                .map(root -> TestResult.tailOfHotelling(Matrices.dot(effects, root.solve(effects)), count, degrees))
                .orElse(Double.NaN);
    }
}

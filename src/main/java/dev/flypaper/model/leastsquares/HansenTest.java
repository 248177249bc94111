package dev.flypaper.model.leastsquares;

import dev.flypaper.design.Columns;
import dev.flypaper.model.TestResult;
import dev.flypaper.numeric.Cholesky;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.Sandwich;
import dev.flypaper.sample.WeightedSample;
import java.util.List;
import java.util.stream.IntStream;

/** Hansen's (1982) J: the minimum of the two-step GMM criterion, weighted by the scores of two-stage least squares. */
public final class HansenTest {
    private HansenTest() {}

    /** For one equation with more instruments than it needs. Partialling out the exogenous regressors leaves J as it is. */
    public static TestResult of(String name, TwoStageFit fit, int equation, WeightedSample<Columns> rows) {
        IvSystem system = fit.equations();
        int instruments = system.instruments().size();
        int endogenous = system.endogenous().size();
        FirstStage first = new FirstStage(fit.all(), system.exogenous().size(), instruments, system.absorbed());
        Sandwich sandwich = Sandwich.of(rows, first.scores(List.of(fit.residualWeights(equation))), instruments);
        double[][] moments = IntStream.rangeClosed(0, endogenous)
                .mapToObj(k -> first.effects(system.known() + k + (k < endogenous ? 0 : equation)))
                .toArray(double[][]::new);
        return of(name, moments, sandwich);
    }

    /** From the moments' slopes by each parameter, followed by the moments at any estimate, and their covariance. */
    public static TestResult of(String name, double[][] moments, Sandwich sandwich) {
        int instruments = moments[0].length;
        int endogenous = moments.length - 1;
        double statistic = Cholesky.of(sandwich.meat())
                .filter(root -> sandwich.degrees() > instruments)
                .map(root -> QrFactor.of(
                        Matrices.times(moments, new QrFactor(root.upper()).inverse()), Matrices.filled(instruments, 1)))
                // J is defined without the sandwich's factor for small samples.
                .map(whitened -> Math.pow(whitened.rows()[endogenous][endogenous], 2)
                        * (sandwich.design() == null ? 1 + 1 / sandwich.degrees() : 1))
                .orElse(Double.NaN);
        int spare = instruments - endogenous;
        return new TestResult(
                name,
                statistic,
                spare,
                TestResult.chiSquare(name, statistic, spare).pValue(),
                false,
                false);
    }
}

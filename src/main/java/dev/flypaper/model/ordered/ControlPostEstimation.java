package dev.flypaper.model.ordered;

import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.MleContext;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.Normal;
import dev.flypaper.sample.WeightedSample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The joint model's error correlation and tests: likelihood ratios for exogeneity and overidentification, and the first
 * stage's F.
 *
 * @param unrestricted an ordered probit on x, z and A
 * @param surplus the instruments beyond the first
 */
record ControlPostEstimation(OrderedLikelihood unrestricted, int residualAt, int surplus, Diagnostics firstStage)
        implements PostEstimation<OrderedBlock> {

    @Override
    public List<String> terms() {
        return List.of("error:rho");
    }

    /** The correlation of w with the index's whole error, c·w + N(0, 1). */
    @Override
    public double[] values(WeightedSample<OrderedBlock> rows, double[] parameters) {
        double covariance = parameters[residualAt] * parameters[parameters.length - 1];
        return new double[] {covariance / Math.hypot(1, covariance)};
    }

    @Override
    public Diagnostics diagnostics(MleContext<OrderedBlock> mle) {
        List<TestResult> tests = new ArrayList<>();
        if (!mle.isFixed(ControlFunction.RESIDUAL)) {
            tests.add(TestResult.chiSquare("exogeneity", mle.ratio(mle.holding(ControlFunction.RESIDUAL, 0)), 1));
        }
        if (surplus > 0 && mle.problem().likelihood().parameters().stream().noneMatch(mle::isFixed)) {
            // Against the unrestricted probit plus the least-squares first stage.
            double probit = MaximumLikelihood.of(unrestricted, Map.of())
                    .climb(mle.rows(), unrestricted.defaults().get(0))
                    .logLikelihood();
            int last = unrestricted.index().slopes();
            double deviation = unrestricted.whitening().factor()[last][last];
            double normal = mle.rows().totalWeight() * (Normal.LOG_PEAK - 0.5 - Math.log(deviation));
            tests.add(TestResult.chiSquare(
                    "overidentification", 2 * (probit + normal - mle.best().logLikelihood()), surplus));
        }
        return Diagnostics.of(tests, List.of()).plus(firstStage);
    }
}

package dev.flypaper.model.ordered;

import dev.flypaper.model.TestResult;
import dev.flypaper.model.likelihood.Likelihood;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.numeric.Normal;
import dev.flypaper.sample.WeightedSample;
import java.util.Map;
import java.util.Optional;

/**
 * The likelihood-ratio tests of the joint model.
 *
 * @param unrestricted an ordered probit on x, z and A
 * @param deviation of the least-squares first stage's residuals
 */
record ControlTests(
        OrderedLikelihood unrestricted, double deviation, WeightedSample<OrderedBlock> rows, Likelihood.Summit summit) {
    Optional<TestResult> exogeneity() {
        if (summit.isFixed(ControlFunction.RESIDUAL)) {
            return Optional.empty();
        }
        double restricted = summit.holding(ControlFunction.RESIDUAL, 0).logLikelihood();
        return Optional.of(TestResult.chiSquare("exogeneity", 2 * (summit.logLikelihood() - restricted), 1));
    }

    /** Against the unrestricted probit plus the least-squares first stage, given the instruments beyond the first. */
    Optional<TestResult> overidentification(int surplus) {
        if (surplus == 0) {
            return Optional.empty();
        }
        double probit = MaximumLikelihood.of(unrestricted, Map.of())
                .climb(rows, unrestricted.starts().get(0))
                .logLikelihood();
        double firstStage = rows.totalWeight() * (Normal.LOG_PEAK - 0.5 - Math.log(deviation));
        return Optional.of(TestResult.chiSquare(
                "overidentification", 2 * (probit + firstStage - summit.logLikelihood()), surplus));
    }
}

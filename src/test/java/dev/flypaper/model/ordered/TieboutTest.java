package dev.flypaper.model.ordered;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.design.Columns;
import dev.flypaper.design.DesignMatrix;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.ModelContract;
import dev.flypaper.model.Samples;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.Normal;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TieboutTest extends ModelContract {
    private static final String SINGLE = "type = tiebout, outcome = answer, actual = spending, x = [income]";

    @Override
    protected String model() {
        return SINGLE + ", instruments = [first, second]";
    }

    @Override
    protected ModelFrame sample() {
        return Surveys.sorted(4000, 2);
    }

    @Override
    protected Map<String, Double> truth() {
        return Map.of(
                "demand:(intercept)",
                7.0,
                "demand:income",
                0.4,
                "survey:sigma",
                0.5,
                "survey:threshold",
                0.3,
                "survey:lambda",
                Surveys.LAMBDA,
                "matching:income",
                -0.2,
                "matching:first",
                0.3,
                "error:sigma",
                0.4,
                "error:rho",
                0.24 / Math.hypot(0.5, 0.24));
    }

    @Override
    protected Map.Entry<String, String> regressorAndTerm() {
        return Map.entry("income", "demand:income");
    }

    @Test
    void sortingBiasesTheSingleEquationAndIsDetected() {
        Samples.Fitted<?> single = Samples.fit(SINGLE, sample());
        assertThat(single.value("demand:income") - 0.4).isGreaterThan(4 * single.modelError("demand:income"));
        Samples.Fitted<?> joint = Samples.fit(model(), sample());
        assertThat(joint.test("exogeneity").pValue()).isLessThan(1e-10);
        assertThat(joint.test("overidentification").pValue()).isBetween(0.01, 1.0);
        assertThat(joint.test("overidentification").degrees()).isEqualTo(1);
    }

    /**
     * The appendix alternates a plain probit on the first stage's residual with a new first stage, in which spending is
     * corrected by the probit's generalized residual. Both steps here are independent of the joint likelihood's code.
     */
    @ParameterizedTest
    @CsvSource({"'first,second', 60", "first, 1"})
    void theIterativeTwoStageProcedureReachesTheSameMaximum(String instruments, int rounds) {
        ModelFrame frame = sample();
        List<String> exogenous = List.of(("income," + instruments).split(",", -1));
        double[] spending = frame.numbers("spending");
        double[] residual = Matrices.plus(spending, -1, fitted(frame, exogenous, spending));
        String second = "type = ordered-probit, outcome = answer, x = [income, spending, w]";
        Samples.Fitted<?> probit = Samples.fit(second, frame.withNumbers("w", residual));
        for (int round = 1; round < rounds; round++) {
            double variance = Matrices.dot(residual, residual) / residual.length;
            double[] corrected = Matrices.plus(spending, -probit.value("w") * variance, generalizedResiduals(probit));
            residual = Matrices.plus(spending, -1, fitted(frame, exogenous, corrected));
            probit = Samples.fit(second, frame.withNumbers("w", residual));
        }
        Samples.Fitted<?> joint = Samples.fit(SINGLE + ", instruments = [" + instruments + "]", frame);
        assertThat(joint.value("control:residual")).isCloseTo(probit.value("w"), within(1e-6));
        for (String term : List.of("income", "spending", "cut:0|1", "cut:1|2")) {
            assertThat(joint.value(term)).isCloseTo(probit.value(term), within(1e-5 * joint.modelError(term)));
        }
    }

    @Test
    void weakInstrumentsGetAWarning() {
        ModelFrame frame = sample();
        RandomStream random = new RandomStream(8);
        ModelFrame noisy = frame.withNumbers(
                "first",
                DoubleStream.generate(random::normal).limit(frame.size()).toArray());
        assertThat(Samples.fit(SINGLE + ", instruments = [first]", noisy)
                        .fit()
                        .diagnostics()
                        .warnings())
                .anyMatch(warning -> warning.code() == NoticeCode.WEAK_INSTRUMENTS);
    }

    private static double[] fitted(ModelFrame frame, List<String> exogenous, double[] outcome) {
        DesignMatrix x = DesignMatrix.ofNumbers(frame, exogenous).withConstant();
        QrFactor qr = Columns.factor(WeightedSample.of(x.with(outcome), Samples.ones(outcome.length)));
        return x.times(qr.regress(x.terms().size(), x.terms().size()), 0);
    }

    private static double[] generalizedResiduals(Samples.Fitted<?> probit) {
        double[] values = probit.fit().estimate().values();
        double[] index = DesignMatrix.ofNumbers(probit.frame(), List.of("income", "spending", "w"))
                .times(values, 0);
        double[] cuts = {Double.NEGATIVE_INFINITY, values[3], values[4], Double.POSITIVE_INFINITY};
        int[] answer = probit.frame().codes("answer");
        return IntStream.range(0, index.length)
                .mapToDouble(i -> {
                    double lower = cuts[answer[i]] - index[i];
                    double upper = cuts[answer[i] + 1] - index[i];
                    return (Normal.density(lower) - Normal.density(upper)) / (Normal.cdf(upper) - Normal.cdf(lower));
                })
                .toArray();
    }
}

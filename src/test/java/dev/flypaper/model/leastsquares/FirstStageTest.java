package dev.flypaper.model.leastsquares;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.design.Columns;
import dev.flypaper.design.DesignMatrix;
import dev.flypaper.model.Diagnostics;
import dev.flypaper.model.Samples;
import dev.flypaper.model.TestResult;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class FirstStageTest {
    private final ModelFrame panel = References.panel();

    /** The value of the case iv-clustered, which the linear model's tests check against R. */
    @Test
    void aQrDecompositionGivesTheTestOfTheLinearModel() {
        Weights weights = References.clustered(panel, "unit", panel.numbers("w"));
        TestResult test = test(weights, List.of("x1"));
        TestResult linear = Samples.fit(
                        "type = linear, outcome = y1, x = x1, endogenous = a1, instruments = [z1, z2]", panel, weights)
                .test("first-stage");
        assertThat(test.statistic()).isCloseTo(linear.statistic(), withinPercentage(1e-8));
        assertThat(test.assumesIndependence()).isFalse();
    }

    @Test
    void tooFewClustersLeaveTheStrengthUnknown() {
        double[] ones = Matrices.filled(panel.size(), 1);
        long[] two = LongStream.range(0, panel.size()).map(i -> i % 2).toArray();
        TestResult test = test(new Weights(ones, ones, two), List.of());
        assertThat(test.statistic()).isNaN();
        assertThat(test.pValue()).isNaN();
        assertThat(diagnose(new Weights(ones, ones, two), List.of()).warnings())
                .singleElement()
                .satisfies(warning -> assertThat(warning.text()).contains("unknown"));
    }

    private TestResult test(Weights weights, List<String> x) {
        return diagnose(weights, x).tests().get(0);
    }

    private Diagnostics diagnose(Weights weights, List<String> x) {
        WeightedSample<Columns> rows = WeightedSample.of(
                DesignMatrix.ofNumbers(panel, Concat.join(x, List.of("z1", "z2", "a1")))
                        .withConstant(),
                weights);
        return new FirstStage(Columns.factor(rows), 1 + x.size(), 2, 0).diagnose(rows, List.of("a1"), "");
    }
}

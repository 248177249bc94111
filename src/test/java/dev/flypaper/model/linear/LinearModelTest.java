package dev.flypaper.model.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.api.InputException;
import dev.flypaper.message.Notice;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.ResamplingScheme;
import dev.flypaper.model.Samples;
import dev.flypaper.model.leastsquares.References;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinearModelTest {
    private static final String Y = "type = linear, outcome = y1, ";

    private final ModelFrame panel = References.panel();

    @Test
    void leastSquaresMatchesR() {
        Samples.Fitted<?> fitted = Samples.fit(Y + "x = [x1, x2]", panel);
        References.assertMatches("ols", fitted);
        assertThat(fitted.fit().freeParameters()).isEqualTo(4);
        assertThat(fitted.fit().diagnostics().tests()).isEmpty();
        assertThat(fitted.fit().diagnostics().warnings()).isEmpty();
    }

    @Test
    void twoStagesMatchRAndWarnOfAWeakInstrument() {
        Samples.Fitted<?> fitted = Samples.fit(Y + "x = x1, endogenous = [a1, a2], instruments = [z1, z2, z3]", panel);
        References.assertMatches("iv", fitted);
        assertThat(fitted.fit().estimate().logLikelihood()).isNaN();
        assertThat(fitted.fit().diagnostics().warnings())
                .extracting(Notice::text)
                .satisfiesExactly(
                        one -> assertThat(one).contains("weak", "first-stage-robust:a2"),
                        both -> assertThat(both).contains("weak", "identification"));
    }

    @Test
    void weightsAndClustersMatchR() {
        double[] raw = panel.numbers("w");
        Weights weights = References.clustered(panel, "unit", Matrices.scaled(raw.length / Matrices.sum(raw), raw));
        References.assertMatches(
                "iv-clustered", Samples.fit(Y + "x = x1, endogenous = a1, instruments = [z1, z2]", panel, weights));
    }

    /** The curvature does not depend on where years are counted from, and centred years are well conditioned. */
    @Test
    void aYearAndItsSquareLoseNoAccuracy() {
        Weights weights = Weights.counts(panel.numbers("w"));
        double[] curvatures = DoubleStream.of(0, 2005)
                .map(origin -> {
                    double[] year = Arrays.stream(panel.numbers("year"))
                            .map(t -> t - origin)
                            .toArray();
                    ModelFrame frame = panel.withNumbers("t", year)
                            .withNumbers(
                                    "square",
                                    Arrays.stream(year).map(t -> t * t).toArray());
                    return Samples.fit(Y + "x = [t, square]", frame)
                            .refit(weights)
                            .values()[2];
                })
                .toArray();
        assertThat(curvatures[0]).isCloseTo(curvatures[1], withinPercentage(1e-6));
    }

    @Test
    void aResampleThatLosesAColumnLosesOnlyItsCoefficient() {
        double[] rare = new double[panel.size()];
        rare[3] = 1;
        Weights without = Weights.counts(Matrices.plus(Matrices.filled(rare.length, 1), -1, rare));
        List<Estimate> estimates = refit(
                Samples.fit(Y + "x = [x1, rare, x2]", panel.withNumbers("rare", rare)),
                List.of(without, Samples.ones(rare.length)));
        // A dummy for one row leaves the other coefficients as if that row were not there.
        double[] expected = estimates.get(1).values().clone();
        expected[2] = Double.NaN;
        assertThat(estimates.get(0).values()).containsExactly(expected, within(1e-10));
        assertThat(estimates.get(1).status()).isEqualTo(FitStatus.OK);
    }

    @Test
    void flippingEverySignNegatesTheResiduals() {
        Samples.Fitted<?> fitted = Samples.fit(Y + "x = [x1]", panel);
        ModelFrame flipped = fitted.fit().wildResiduals().orElseThrow().flip(panel, Matrices.filled(panel.size(), -1));
        for (int i = 0; i < panel.size(); i++) {
            assertThat((flipped.numbers("y1")[i] + panel.numbers("y1")[i]) / 2)
                    .isCloseTo(
                            fitted.value("(intercept)") + fitted.value("x1") * panel.numbers("x1")[i], within(1e-12));
        }
        assertThat(Samples.model(Y + "x = x1").redrawScheme()).contains(ResamplingScheme.WILD);
        assertThat(Samples.model(Y + "endogenous = a1, instruments = z1").redrawScheme())
                .isEmpty();
    }

    @Test
    void anExactFitIsReported() {
        Samples.Fitted<?> fitted =
                Samples.fit(Y + "x = x1", panel.withNumbers("y1", Matrices.scaled(3, panel.numbers("x1"))));
        assertThat(fitted.value("x1")).isCloseTo(3, within(1e-12));
        assertThat(fitted.fit().estimate().logLikelihood()).isNaN();
        assertThat(fitted.fit().diagnostics().warnings())
                .singleElement()
                .asString()
                .contains("exactly");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            regressors = [x1]                                   | Unknown key 'model.regressors'
            x = [x1, y1]                                        | 'y1' is in both model.outcome and model.x
            x = x1, endogenous = a1, instruments = x1           | 'x1' is in both model.x and model.instruments
            endogenous = a1                                     | too few instruments
            endogenous = [a1, a2], instruments = z1             | too few instruments: 1 instrument for 2
            instruments = z1                                    | nothing to instrument
            x = [x1, x2, sum]                                   | the regressor 'sum' is collinear with 'x1', 'x2'
            x = [x1, x2], endogenous = a1, instruments = sum    | the instrument 'sum' is collinear
            x = [x1, x2], endogenous = sum, instruments = z1    | the endogenous regressor 'sum' is collinear
            x = ["(intercept)"]                                 | would both be named '(intercept)'
            """)
    void refuses(String keys, String message) {
        ModelFrame frame = panel.withNumbers("sum", Matrices.plus(panel.numbers("x1"), 1, panel.numbers("x2")));
        assertThatThrownBy(() -> Samples.fit(Y + keys, frame))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesTooFewRows() {
        assertThatThrownBy(() -> Samples.fit(Y + "x = [x1, x2]", panel.select(new int[] {0, 1, 2})))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("at least 4 observations, but has 3");
    }

    private static <B> List<Estimate> refit(Samples.Fitted<B> fitted, List<Weights> weights) {
        return fitted.fit().refit(Resamples.of(fitted.estimator().prepare(fitted.frame()), weights));
    }
}

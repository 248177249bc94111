package dev.flypaper.model.fungibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.api.InputException;
import dev.flypaper.model.Samples;
import dev.flypaper.model.TestResult;
import dev.flypaper.model.Variable;
import dev.flypaper.model.leastsquares.References;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FungibilityModelTest {
    private static final String MODEL =
            FungibilityContractTest.MODEL + "instruments = [z1, z2, z3], price-effects = [a, n]\n";

    private final ModelFrame panel = References.panel();

    @Test
    void modelThreeMatchesRAndWarnsOfSharesOutOfRange() {
        Samples.Fitted<?> fitted = Samples.fit(MODEL, panel, References.byUnit(panel));
        References.assertMatches("fungibility", fitted);
        assertThat(fitted.fit().diagnostics().tests())
                .extracting(TestResult::name)
                .startsWith("first-stage:match:a", "first-stage:match:n")
                .contains("identification", "overidentification-robust:a");
        assertThat(fitted.fit().diagnostics().warnings())
                .anyMatch(warning -> warning.text().contains("outside 0 to 1"));
    }

    @Test
    void modelOneIsLeastSquaresAndNeedsNoInstruments() {
        String model = MODEL + "price-effects = []";
        Samples.Fitted<?> fitted = Samples.fit(model, panel);
        Samples.Fitted<?> linear =
                Samples.fit("type = linear, outcome = own2, x = [income, grant1, grant2, x1]", panel);
        assertThat(fitted.estimator().terms()).hasSize(14).endsWith("pi:n:grant:n");
        assertThat(fitted.value("n:grant:a")).isCloseTo(linear.value("grant1"), withinPercentage(1e-9));
        assertThat(fitted.modelError("n:grant:a")).isCloseTo(linear.modelError("grant1"), withinPercentage(1e-9));
        assertThat(fitted.fit().estimate().logLikelihood()).isFinite();
        assertThat(Variable.expressions(Samples.model(model).needs().variables()))
                .doesNotContain("z1");
    }

    /** With no x and as many instruments as ratios, refitting the instruments changes nothing. */
    @Test
    void everyTermHasExactInfluenceValuesWhenExactlyIdentified() {
        double[] direction = References.normals(new RandomStream(2), panel.size());
        References.assertInfluence(
                Samples.fit(MODEL + "x = [], instruments = [z1, z2]", panel), direction, term -> true, 1e-4);
    }

    @Test
    void soundEstimatesGetNoWarning() {
        Samples.Fitted<?> fitted = Samples.fit(FungibilityContractTest.MODEL, FungibilityContractTest.modelTwo(3000));
        assertThat(fitted.fit().diagnostics().warnings()).isEmpty();
        assertThat(fitted.test("first-stage").statistic()).isGreaterThan(10);
    }

    @Test
    void oneSectorHasEquationsButNoRecoveries() {
        Samples.Fitted<?> fitted =
                Samples.fit(MODEL + "sectors = [{ name = a, own = own1, grant = grant1 }], price-effects = a", panel);
        assertThat(fitted.estimator().terms()).allMatch(term -> term.startsWith("a:"));
        assertThat(fitted.fit().diagnostics().warnings())
                .anyMatch(warning -> warning.text().contains("two sectors"));
        assertThat(fitted.robustError("a:match:a")).isPositive();
    }

    @Test
    void refusesASectorWithNoSpending() {
        double[] own = panel.numbers("own1").clone();
        own[6] = -panel.numbers("grant1")[6];
        assertThatThrownBy(() -> Samples.fit(MODEL, panel.withNumbers("own1", own)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'a' has no matching ratio on row 7,");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            price-effect = a        | Did you mean 'price-effects'
            price-effects = [b]     | 'b', which is not a sector
            instruments = []        | too few instruments
            instruments = z1        | too few instruments: 1 instrument for 2 price effects
            x = [resources]         | would both be named 'a:resources'
            sectors = []            | model.sectors is required
            sectors = [{ name = a, own = own1, aid = grant1 }] | Unknown key 'model.sectors[1].aid'
            sectors = [{ name = a, own = y1, grant = y2 }, { name = a, own = y3, grant = y4 }] | two of the same name
            """)
    void refuses(String keys, String message) {
        assertThatThrownBy(() -> Samples.fit(MODEL + keys, panel))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}

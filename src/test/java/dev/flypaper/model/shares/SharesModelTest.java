package dev.flypaper.model.shares;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.api.InputException;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.Samples;
import dev.flypaper.model.SerializedBlocks;
import dev.flypaper.model.leastsquares.References;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Weights;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SharesModelTest {
    private static final String MODEL = Panels.MODEL;

    private final ModelFrame panel = References.panel();

    @ParameterizedTest
    @ValueSource(strings = {"none", "fixed", "random"})
    void matchesDenseGlsOnLogRatios(String effects) {
        References.assertMatches(
                "shares-" + effects, Samples.fit(MODEL + "effects = " + effects, panel, References.byUnit(panel)));
    }

    @ParameterizedTest
    @CsvSource({"none,unit", "none,year", "fixed,unit", "fixed,year", "random,unit", "random,year"})
    void aCategoryOrPeriodDrawnTwiceCountsAsTwo(String effects, String label) {
        String model = MODEL + "effects = " + effects;
        double[] draws = Panels.draws(panel, label);
        Estimate replicate = Samples.fit(model, panel).refit(Weights.counts(draws));
        Estimate fresh =
                Samples.fit(model, Panels.repeated(panel, label, draws)).fit().estimate();
        assertThat(replicate.values()).containsExactly(fresh.values(), within(1e-10));
        if (!effects.equals("random")) {
            assertThat(replicate.logLikelihood()).isCloseTo(fresh.logLikelihood(), within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "fixed", "random"})
    void theOrderOfCategoriesDoesNotMatter(String effects) {
        String model = MODEL + "effects = " + effects;
        ModelFrame reversed = panel.withLabels(
                "unit",
                panel.schema().levels("unit"),
                Arrays.stream(panel.codes("unit")).map(code -> 15 - code).toArray());
        assertThat(Samples.fit(model, reversed).fit().estimate().values())
                .containsExactly(Samples.fit(model, panel).fit().estimate().values(), within(1e-12));
    }

    @Test
    void weightsThatVaryByRowGiveWeightedLeastSquaresWithDummies() {
        ModelFrame frame = new Samples(panel.size())
                .text(
                        "u",
                        Arrays.stream(panel.codes("unit"))
                                .mapToObj(String::valueOf)
                                .toList())
                .text(
                        "t",
                        Arrays.stream(panel.codes("year"))
                                .mapToObj(String::valueOf)
                                .toList())
                .number("y", i -> Math.log(panel.numbers("amount")[i]))
                .number("x1", panel.numbers("x1"))
                .number("x2", panel.numbers("x2"))
                .frame();
        Weights weights = Weights.counts(panel.numbers("w"));
        Samples.Fitted<?> dummies = Samples.fit("type = linear, outcome = y, x = [x1, x2, u, t]", frame, weights);
        Samples.Fitted<?> fitted = Samples.fit(MODEL + "effects = fixed", panel, weights);
        assertThat(fitted.value("x1")).isCloseTo(dummies.value("x1"), within(1e-12));
        assertThat(fitted.modelError("x1")).isCloseTo(dummies.modelError("x1"), within(1e-12));
    }

    /** The second has parts that share no category. A matrix of 20,000 categories squared would fill 3 GB. */
    @ParameterizedTest
    @CsvSource({"fixed,20000,12", "fixed,3000,6000", "random,20000,12", "random,3000,6000"})
    void thousandsOfCategoriesInAnUnbalancedPanel(String effects, int categories, int periods) {
        Samples.Fitted<?> fitted =
                Samples.fit(MODEL + "effects = " + effects, Panels.simulate(categories, periods, 4, 0.5));
        Map<String, Double> truth = Map.of("x1", 0.8, "sigma:error", 0.3, "sigma:category", 0.5);
        for (String term :
                fitted.estimator().terms().stream().filter(truth::containsKey).toList()) {
            assertThat(fitted.value(term)).as(term).isCloseTo(truth.get(term), within(4 * fitted.modelError(term)));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "fixed", "random"})
    void influenceValuesOfTheVariancesHoldInALargePanel(String effects) {
        ModelFrame frame = Panels.simulate(1000, 8, 5, 0.5);
        double[] direction = Arrays.stream(Panels.draws(frame, "unit"))
                .map(count -> count - 1)
                .toArray();
        References.assertInfluence(Samples.fit(MODEL + "effects = " + effects, frame), direction, term -> true, 0.2);
    }

    @Test
    void aCategoryVarianceOfZeroIsABoundary() {
        // Residuals that alternate in sign leave each category a mean of zero.
        ModelFrame frame = Panels.simulate(30, 4, 4, 0);
        double[] amounts = IntStream.range(0, frame.size())
                .mapToDouble(i -> Math.exp(frame.numbers("x1")[i] + (frame.codes("year")[i] + i / 4) % 2))
                .toArray();
        Samples.Fitted<?> fitted = Samples.fit(MODEL + "effects = random", frame.withNumbers("amount", amounts));
        assertThat(fitted.fit().estimate().status()).isEqualTo(FitStatus.BOUNDARY);
        assertThat(fitted.value("sigma:category")).isZero();
        assertThat(fitted.modelError("sigma:category")).isNaN();
        assertThat(fitted.fit().diagnostics().notes()).containsKey("sigma:category");
    }

    /** Against differences of the shares, as category 2 grows alone or at the others' expense. */
    @ParameterizedTest
    @ValueSource(strings = {"elasticities", "adds-up"})
    void elasticitiesAreDerivativesOfTheShares(String key) {
        double[] area = {3, 1, 4, 2, 5};
        double[] amounts = {30, 12, 45, 18, 70};
        ModelFrame frame = new Samples(5)
                .label("unit", new int[] {0, 1, 2, 3, 4})
                .number("area", area)
                .number("amount", amounts)
                .frame();
        Samples.Fitted<?> fitted =
                Samples.fit("type = shares, outcome = amount, category = unit, x = area, " + key + " = area", frame);
        double step = 1e-7;
        double loss = key.equals("adds-up") ? step * 4 / 11 : 0;
        double[] moved = IntStream.range(0, 5)
                .mapToDouble(j -> amounts[j] * Math.exp(fitted.value("area") * area[j] * (j == 2 ? step : -loss)))
                .toArray();
        double points = (moved[2] / Matrices.sum(moved) - 45.0 / 175) / step;
        assertThat(fitted.value("points:2:area")).isCloseTo(points, within(1e-6));
        assertThat(fitted.value("elasticity:2:area")).isCloseTo(points * 175 / 45, within(1e-6));
        assertThat(fitted.refit(Weights.counts(new double[] {2, 1, 0, 1, 1})).values()[fitted.index("points:2:area")])
                .as("in a resample that lacks the category")
                .isPositive();
    }

    /** Flipping every residual leaves the slopes alone, and doing so again restores the shares. */
    @ParameterizedTest
    @ValueSource(strings = {"none", "fixed", "random"})
    void flipsResiduals(String effects) {
        String model = MODEL + "effects = " + effects;
        Samples.Fitted<?> fitted = Samples.fit(model, panel);
        ModelFrame flipped = fitted.fit().wildResiduals().orElseThrow().flip(panel, Matrices.filled(panel.size(), -1));
        assertThat(flipped.numbers("amount")[0]).isNotCloseTo(panel.numbers("amount")[0], withinPercentage(1));
        assertThat(Samples.fit(model, flipped).fit().estimate().values())
                .containsExactly(fitted.fit().estimate().values(), within(1e-10));
    }

    @Test
    void refusesAShareThatIsNotPositive() {
        double[] amounts = panel.numbers("amount").clone();
        amounts[20] = 0;
        amounts[90] = -1;
        assertThatThrownBy(() -> Samples.fit(MODEL, panel.withNumbers("amount", amounts)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("is 0 for category '%.0f' in period '2002'", panel.numbers("unit")[20])
                .hasMessageContaining("rows 21, 91");
    }

    @Test
    void refusesACategoryTwiceInAPeriodAcrossBlocks() {
        int[] years = panel.codes("year").clone();
        int[] units = panel.codes("unit").clone();
        years[100] = years[0];
        units[100] = units[0];
        ModelFrame frame = panel.withLabels("year", panel.schema().levels("year"), years)
                .withLabels("unit", panel.schema().levels("unit"), units);
        assertThatThrownBy(() -> Samples.bind(MODEL, frame, SerializedBlocks.split(frame, 3)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("in period '2001' appears twice or more, on rows 1, 101");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            effect = fixed                  | Did you mean 'effects'
            effects = mixed                 | cannot be 'mixed'
            x = []                          | model.x is required
            x = [x1, year]                  | 'year' is constant within periods
            x = [x1, year], effects = fixed | 'year' is constant within periods
            x = [x1, unit], effects = fixed | 'unit' is constant within categories
            x = [x1, shifted]               | 'shifted' is collinear with 'x1' within periods
            period = unit                   | 'unit' is in both
            adds-up = x3                    | model.adds-up lists 'x3'
            """)
    void refuses(String keys, String message) {
        ModelFrame frame = panel.withNumbers("shifted", Matrices.plus(panel.numbers("x1"), 1, panel.numbers("year")));
        assertThatThrownBy(() -> Samples.fit(MODEL + keys, frame))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}

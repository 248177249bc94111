package dev.flypaper.model.kinked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.design.DesignMatrix;
import dev.flypaper.model.Curve;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.FitStatus;
import dev.flypaper.model.Samples;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResultsTest {
    /** The means of Table B.1 in Moffitt (1983). */
    private static final ModelFrame MEANS =
            Fixtures.parse("benefit,income,caseload_share,s_f,s_m,medicaid\n45.7,3711.8,0.04,0.569,0.613,1");

    /** His Table 1, column 2, with the regressors at their means folded into the intercept. */
    private static final String TABLE_1 = Fixtures.AFDC + """
            fixed { "(intercept)" = -2.03058, "demand:price" = -271.01, "demand:income" = 0.0142
                    "sigma:taste" = 7.66, "sigma:noise" = 3.08 }
            """;

    /** The exact values are by quadrature over tastes, and the printed ones are from his Table 3. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    budget.grants = []                                        | 39.83658    | 8.256028101 | 39.88
                    ''                                                        | 45.47693198 | 9.46330917  | 45.52
                    fixed { "sigma:noise" = 0 }                               | 45.47693198 | 8.948062385 | 45.52
                    budget.grants = [{ brackets = [{ from = 0, rate = 0.5 }] }] | 45.25678  | 8.256028101 | 45.30
                    budget.grants = [{ lump-sum = 1.116 }]                    | 39.8524272  | 8.256028101 | 39.89
                    budget.tariff = [{ from = 41, price = 0.04 }]             | 43.14277519 | 5.504503836 | 43.17
                    """)
    void scenariosReproduceMoffittsTable3(String fragment, double mean, double deviation, double printed) {
        Samples.Fitted<?> fitted = Samples.fit(TABLE_1 + "scenarios.policy { " + fragment + " }", MEANS);
        assertThat(fitted.value("mean:policy")).isCloseTo(mean, within(1e-6)).isCloseTo(printed, within(0.06));
        assertThat(fitted.value("sd:policy")).isCloseTo(deviation, within(1e-6));
    }

    @Test
    void aScenarioWithNoErrorsIsThePlainChoice() {
        Samples.Fitted<?> fitted =
                Samples.fit(TABLE_1 + "scenarios.sure.fixed { \"sigma:noise\" = 0, \"sigma:taste\" = 0 }", MEANS);
        assertThat(fitted.value("mean:sure"))
                .isCloseTo(-2.03058 - 271.01 * 0.04 * (1 - 0.613) + 0.0142 * 3711.8, within(1e-9));
        assertThat(fitted.value("sd:sure")).isCloseTo(0, within(1e-6));
    }

    @Test
    void aScenarioThatBreaksSlutskyHasNoValueAndSaysWhy() {
        Samples.Fitted<?> fitted = Samples.fit(TABLE_1 + "scenarios.odd.fixed { \"demand:price\" = 5 }", MEANS);
        assertThat(fitted.value("mean:odd")).isNaN();
        assertThat(fitted.fit().diagnostics().notes().get("sd:odd").text()).contains("row 1", "Slutsky");
    }

    @Test
    void elasticitiesAreAtTheMeansOfTheObservedSegments() {
        Samples.Fitted<?> fitted = Samples.fit(TABLE_1, MEANS);
        assertThat(fitted.value("elasticity:price")).isCloseTo(-271.01 * 0.04 * (1 - 0.613) / 45.7, within(1e-12));
        assertThat(fitted.value("elasticity:income")).isCloseTo(0.0142 * 3711.8 / 45.7, within(1e-12));
    }

    /** The expected values are from a likelihood that finds every switch point by bisection on utility. */
    @Test
    void fiftyOneStatesMatchAnIndependentFit() {
        Samples.Fitted<?> fitted = Samples.fit(Fixtures.AFDC, Fixtures.read("states.csv"));
        assertThat(fitted.fit().estimate().logLikelihood()).isCloseTo(-196.1806391, within(1e-6));
        assertThat(fitted.value("demand:price")).isCloseTo(-471.7725959, within(0.03));
        assertThat(fitted.modelError("demand:price")).isCloseTo(156.6972112, withinPercentage(0.1));
        assertThat(fitted.value("sigma:noise")).isCloseTo(6.792177065, within(3e-4));
        assertThat(fitted.modelError("sigma:noise")).isCloseTo(1.681225967, withinPercentage(0.1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"sigma:noise\" = 0", "\"sigma:taste\" = 0", "\"sigma:noise\" = 0.05"})
    void aBudgetWithNoKinkGivesTheNormalRegression(String fixed) {
        ModelFrame frame = RandomBudgets.of(RandomBudgets.Kind.TARIFF, DemandForm.SEMILOG, 200)
                .frame();
        Samples.Fitted<?> fitted = Samples.fit(
                "type = kinked-budget, outcome = q, form = semilog, x = [x], naive-margin = 2, fixed { " + fixed
                        + " }\n" + "budget { income = income, tariff = [{ from = 0, price = price0 }] }",
                frame);
        double[] logs = Arrays.stream(frame.numbers("q")).map(Math::log).toArray();
        OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
        regression.newSampleData(
                logs,
                Matrices.transpose(DesignMatrix.ofNumbers(frame, List.of("x", "price0", "income"))
                        .dense()));
        double[] expected = regression.estimateRegressionParameters();
        List<String> terms = List.of("(intercept)", "x", "demand:price", "demand:income");
        for (int j = 0; j < expected.length; j++) {
            String term = terms.get(j);
            assertThat(fitted.value(term)).isCloseTo(expected[j], within(1e-4 * fitted.modelError(term)));
            assertThat(fitted.value("naive:" + term.replace("demand:", "")))
                    .isCloseTo(expected[j], withinPercentage(1e-7));
            assertThat(fitted.modelError("naive:" + term.replace("demand:", "")))
                    .isCloseTo(regression.estimateRegressionParametersStandardErrors()[j], withinPercentage(1e-7));
            assertThat(fitted.robustError("naive:" + term.replace("demand:", "")))
                    .isCloseTo(fitted.robustError(term), withinPercentage(0.01));
        }
        double variance = regression.calculateResidualSumOfSquares() / logs.length;
        assertThat(fitted.fit().estimate().logLikelihood())
                .isCloseTo(-100 * (Math.log(2 * Math.PI * variance) + 1) - Matrices.sum(logs), within(1e-7));
    }

    /** Away from the kink at 10, q = 20 − 3·P + 0.01·M exactly, where M gains 10 on the second block. */
    @Test
    void theNaiveRegressionLeavesOutRowsNearAKink() {
        ModelFrame frame = Fixtures.parse(
                "q,income,low,high\n6,100,5,6\n4,200,6,7\n15.1,100,1,2\n14.1,300,2,3\n8,500,1,2\n11,0,3,4");
        Samples.Fitted<?> fitted = Samples.fit("""
                type = kinked-budget, outcome = q, naive-margin = 2
                budget { income = income, tariff = [{ from = 0, price = low }, { from = 10, price = high }] }
                fixed { "(intercept)" = 9, "demand:price" = -1, "demand:income" = 0, "sigma:taste" = 3, "sigma:noise" = 1 }
                """, frame);
        assertThat(fitted.value("naive:(intercept)")).isCloseTo(20, within(1e-9));
        assertThat(fitted.value("naive:price")).isCloseTo(-3, within(1e-9));
        assertThat(fitted.value("naive:income")).isCloseTo(0.01, within(1e-9));
    }

    @Test
    void theFlypaperTestComparesWithTheModelWithoutIt() {
        ModelFrame frame = Fixtures.read("states.csv");
        Samples.Fitted<?> free = Samples.fit(Fixtures.AFDC + "flypaper = true", frame);
        assertThat(free.test("flypaper").statistic())
                .isCloseTo(2 * (free.fit().estimate().logLikelihood() + 196.1806391), within(1e-5));
    }

    /** These rows buy more at higher prices, which the model cannot follow. */
    @ParameterizedTest
    @EnumSource(DemandForm.class)
    void aMaximumOnTheSlutskyConditionIsABoundary(DemandForm form) {
        RandomStream random = new RandomStream(2);
        double[] prices =
                DoubleStream.generate(() -> 1 + random.uniform()).limit(150).toArray();
        ModelFrame frame = new Samples(prices.length)
                .number("low", prices)
                .number("high", Matrices.scaled(1.5, prices))
                .number("income", row -> Fixtures.between(random, 100, 200))
                .number("q", row -> 10 + 8 * prices[row] + 2 * random.normal())
                .frame();
        Estimate estimate = Samples.fit(
                        "type = kinked-budget, outcome = q, form = " + form.label() + "\nbudget { income = income, "
                                + "tariff = [{ from = 0, price = low }, { from = 20, price = high }] }\n"
                                + "fixed { \"sigma:noise\" = " + (form.inLogs() ? 0.05 : 1) + " }",
                        frame)
                .fit()
                .estimate();
        assertThat(estimate.status()).isEqualTo(FitStatus.BOUNDARY);
        assertThat(estimate.message()).contains("Slutsky");
    }

    /** The constraints see only a few sides of a few kinks, yet must agree with a visit to every one. */
    @ParameterizedTest
    @EnumSource(DemandForm.class)
    void theConstraintsHoldJustWhenEveryKinkMeetsSlutsky(DemandForm form) {
        RandomBudgets sample = RandomBudgets.of(RandomBudgets.Kind.GRANTS, form, 150);
        KinkedLikelihood likelihood = Fixtures.likelihood(sample.model(), sample.frame());
        Budgets budgets = sample.block().budgets();
        RandomStream random = new RandomStream(6);
        int feasible = 0;
        for (int draw = 0; draw < 600; draw++) {
            RandomBudgets at = sample.with(2, Fixtures.between(random, -0.1, 0.05))
                    .with(3, Fixtures.between(random, -1, 1) * (form == DemandForm.ISOELASTIC ? 2 : 0.003))
                    .with(4, Fixtures.between(random, -2, 1.3));
            double[] point = Fixtures.point(likelihood, at.parameters());
            LocalMaxima maxima = new LocalMaxima(budgets, at.preferences());
            boolean expected =
                    IntStream.range(0, budgets.rows()).allMatch(row -> maxima.layOut(row) && maxima.obeysSlutsky(0));
            assertThat(likelihood.constraints().stream()
                            .allMatch(constraint -> constraint.slack(point, new double[point.length]) >= 0))
                    .isEqualTo(expected);
            feasible += expected ? 1 : 0;
        }
        assertThat(feasible).isBetween(100, 500);
    }

    @Test
    void theCurvesAreDensitiesAndABudgetWithItsKinks() {
        Map<String, Curve> curves =
                Samples.fit(TABLE_1, Fixtures.read("states.csv")).fit().diagnostics().curves().stream()
                        .collect(Collectors.toMap(Curve::name, curve -> curve));
        assertThat(curves)
                .containsOnlyKeys(
                        "budget", "kinks", "observed", "fitted", "around_convex_kink", "around_nonconvex_kink");
        assertThat(curves.get("kinks").x()).startsWith(18, 32);
        assertThat(curves.get("budget").y()).contains(curves.get("kinks").y());
        for (String name : List.of("observed", "fitted")) {
            Curve curve = curves.get(name);
            assertThat(Matrices.sum(curve.y()) * (curve.x()[1] - curve.x()[0])).isCloseTo(1, within(0.03));
        }
    }
}

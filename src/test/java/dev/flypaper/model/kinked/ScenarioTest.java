package dev.flypaper.model.kinked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.model.Samples;
import dev.flypaper.model.likelihood.PostEstimation;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.Normal;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ScenarioTest {
    static Stream<RandomBudgets> samples() {
        return RandomBudgets.all(12);
    }

    @ParameterizedTest
    @MethodSource("samples")
    void termsAgreeWithSimulation(RandomBudgets sample) {
        Map<String, Double> terms = terms(sample, "scenarios.same {}");
        int copies = 2000;
        ModelFrame many = sample.frame()
                .select(IntStream.range(0, 12 * copies).map(i -> i % 12).toArray());
        double[] drawn = Fixtures.likelihood(sample.model(), sample.frame())
                .simulator(sample.parameters())
                .orElseThrow()
                .simulate(many, new RandomStream(5))
                .numbers("q");
        Map<String, IntToDoubleFunction> draws = Map.of(
                "mean:same",
                i -> drawn[i],
                "zeros:same",
                i -> drawn[i] == 0 ? 1 : 0,
                "payment:same",
                i -> sample.payment(i % 12, drawn[i]));
        draws.forEach((term, draw) -> {
            SummaryStatistics simulated = new SummaryStatistics();
            IntStream.range(0, drawn.length).mapToDouble(draw).forEach(simulated::addValue);
            assertThat(terms.getOrDefault(term, 0.0))
                    .as(term)
                    .isCloseTo(
                            simulated.getMean(),
                            within(4 * simulated.getStandardDeviation() / Math.sqrt(drawn.length)));
        });
        assertThat(terms.containsKey("zeros:same")).isEqualTo(sample.hasCorner());
    }

    @ParameterizedTest
    @MethodSource("samples")
    void theVariationIsZeroForNoChangeAndEqualsALumpSum(RandomBudgets sample) {
        double[] incomes = sample.frame().numbers("income");
        // The deduction rises too, so that no tax takes part of the sum.
        ModelFrame frame = sample.frame()
                .withNumbers("more", Matrices.plus(incomes, 7, Matrices.filled(12, 1)))
                .withNumbers(
                        "allowance", Matrices.plus(sample.frame().numbers("deduction"), 7, Matrices.filled(12, 1)));
        String budget = sample.model()
                .substring(sample.model().indexOf("budget {"))
                .replace("income = income", "income = more")
                .replace("deduction = deduction", "deduction = allowance");
        Map<String, Double> terms = terms(
                new RandomBudgets(
                        sample.kind(), sample.form(), sample.extra(), sample.model(), frame, sample.parameters()),
                "welfare = true, scenarios { same {}, richer { " + budget + " } }");
        assertThat(terms.get("ev:same")).isZero();
        assertThat(terms.get("ev:richer")).isCloseTo(7, within(1e-6));
    }

    /** With one taste, the expected value is the definition itself, with both choices found by searching over q. */
    @ParameterizedTest
    @MethodSource("samples")
    void theVariationMakesTheBaselineAsGoodAsTheScenario(RandomBudgets sample) {
        RandomBudgets reform = shifted(sample);
        RandomBudgets alike = sample.with(sample.layout().taste(), 0);
        KinkedBlock block = sample.block();
        RandomStream random = new RandomStream(2);
        for (int row = 0; row < block.size(); row++) {
            double taste = sample.preferences().index(block.design(), row)
                    + sample.preferences().taste() * random.normal();
            double variation = variation(alike, reform, row, taste);
            assertThat(DirectUtility.best(sample, row, taste, variation))
                    .as("row %d", row)
                    .isCloseTo(DirectUtility.best(reform, row, taste, 0), withinPercentage(1e-8));
        }
    }

    @ParameterizedTest
    @MethodSource("samples")
    void theMeanVariationAgreesWithAFineGridOfTastes(RandomBudgets sample) {
        RandomBudgets reform = shifted(sample);
        RandomBudgets alike = sample.with(sample.layout().taste(), 0);
        Budgets baseline = sample.block().budgets();
        UtilityEnvelope envelope = new UtilityEnvelope(reform.block().budgets(), alike.preferences());
        EquivalentVariation pointwise = new EquivalentVariation(baseline, envelope, alike.preferences());
        double index = sample.parameters()[0];
        for (int row = 1; row < 12; row += 3) {
            envelope.solve(row);
            double[] sums = new double[ScenarioSums.IRREGULAR + 1];
            for (double z = -5.999; z < 6; z += 0.002) {
                pointwise.addTo(sums, row, index + sample.preferences().taste() * z, 0.002 * Normal.density(z), 1e-9);
            }
            assertThat(variation(sample, reform, row, index))
                    .isCloseTo(
                            sums[ScenarioSums.VARIATION], within(3e-5 * (1 + Math.abs(sums[ScenarioSums.VARIATION]))));
        }
    }

    @Test
    void aConditionPicksRowsAndTheMeansMakeOneRow() {
        String model = """
                type = kinked-budget, outcome = q, x = [x], welfare = true
                budget { income = m, entry-cost = 2, tariff = [{ from = 0, price = p }, { from = 10, price = 3, jump = j }] }
                fixed { "(intercept)" = 14, x = 2, "demand:price" = -3, "demand:income" = 0.01, "sigma:taste" = 6, "sigma:noise" = 2 }
                """;
        double[] parameters = {14, 2, -3, 0.01, 6, 2};
        String reform = "budget.tariff = [{ from = 0, price = p }]";
        ModelFrame all = Fixtures.parse("q,x,m,p,j,old\n5,0,100,1,1,1\n0,1,300,2,5,1\n9,7,900,2,0,0\n3,2,50,1,2,NaN");
        double[] picked = scenario(model + "scenarios.s { where = old, " + reform + " }", all, parameters);
        double[] means = scenario(model + "scenarios.s { where = old, at = means, " + reform + " }", all, parameters);
        assertThat(picked)
                .containsExactly(
                        scenario(model + "scenarios.s { " + reform + " }", all.select(new int[] {0, 1}), parameters),
                        within(1e-9));
        assertThat(means)
                .containsExactly(
                        scenario(
                                model + "scenarios.s { " + reform + " }",
                                Fixtures.parse("q,x,m,p,j\n1,0.5,200,1.5,3"),
                                parameters),
                        within(1e-9));
    }

    private static double[] scenario(String model, ModelFrame frame, double[] parameters) {
        KinkedLikelihood likelihood = Fixtures.likelihood(model, frame);
        return scenarioTerms(likelihood)
                .values(WeightedSample.of(likelihood.prepare(frame), Samples.ones(frame.size())), parameters);
    }

    private static PostEstimation<KinkedBlock> scenarioTerms(KinkedLikelihood likelihood) {
        return likelihood.postEstimation().stream()
                .filter(ScenarioTerms.class::isInstance)
                .findFirst()
                .orElseThrow();
    }

    /** Each row with the next one's brackets, and its own income. */
    private static RandomBudgets shifted(RandomBudgets sample) {
        ModelFrame frame = sample.frame()
                .select(IntStream.range(0, 12).map(row -> (row + 1) % 12).toArray());
        for (String kept : List.of("income", "deduction", "cost", "x")) {
            frame = frame.withNumbers(kept, sample.frame().numbers(kept));
        }
        return new RandomBudgets(
                sample.kind(), sample.form(), sample.extra(), sample.model(), frame, sample.parameters());
    }

    private static double variation(RandomBudgets sample, RandomBudgets reform, int row, double index) {
        UtilityEnvelope envelope = new UtilityEnvelope(reform.block().budgets(), sample.preferences());
        assertThat(envelope.solve(row)).isTrue();
        double[] sums = new double[ScenarioSums.IRREGULAR + 1];
        new EquivalentVariation(sample.block().budgets(), envelope, sample.preferences())
                .addTo(sums, row, index, 1, 1e-9);
        assertThat(sums[ScenarioSums.UNCOMPENSATED]).isLessThan(1e-6);
        return sums[ScenarioSums.VARIATION];
    }

    private static Map<String, Double> terms(RandomBudgets sample, String keys) {
        double[] values = scenario(sample.model() + keys, sample.frame(), sample.parameters());
        List<String> names = scenarioTerms(Fixtures.likelihood(sample.model() + keys, sample.frame()))
                .terms();
        return IntStream.range(0, values.length).boxed().collect(Collectors.toMap(names::get, i -> values[i]));
    }
}

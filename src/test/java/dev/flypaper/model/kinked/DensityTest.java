package dev.flypaper.model.kinked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.numeric.GaussLegendre;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.Normal;
import dev.flypaper.optimize.Objective;
import dev.flypaper.sample.ModelFrame;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DensityTest {
    static Stream<RandomBudgets> samples() {
        return RandomBudgets.all(45);
    }

    static Stream<RandomBudgets> samplesAndOddValues() {
        RandomBudgets grants = RandomBudgets.of(RandomBudgets.Kind.GRANTS, DemandForm.LINEAR, 45);
        RandomBudgets tariff = RandomBudgets.of(RandomBudgets.Kind.TARIFF, DemandForm.ISOELASTIC, 45);
        RandomBudgets linear = RandomBudgets.of(RandomBudgets.Kind.TARIFF, DemandForm.LINEAR, 45);
        RandomBudgets work =
                RandomBudgets.of(RandomBudgets.Kind.TAX, DemandForm.LINEAR, RandomBudgets.Extra.ENTRY_COST, 45);
        return Stream.concat(
                samples(),
                Stream.of(
                        grants.with(4, -0.7),
                        grants.with(4, 0),
                        grants.with(3, 0),
                        grants.with(3, -0.2),
                        tariff.with(2, -1),
                        tariff.with(0, -4.8).with(3, 1),
                        // Income effects that reach the end of the series in VectorSwitches, and pass it.
                        linear.with(0, 250).with(3, -0.06),
                        linear.with(0, 1800).with(3, -0.5),
                        linear.with(3, 0),
                        linear.withCorner(),
                        // Rows far in the tails.
                        grants.with(0, 900),
                        tariff.with(4, 0.004).with(5, 0.004),
                        work.with(0, 400),
                        work.with(0, -300),
                        work.with(5, 0.05),
                        work.with(4, 0.2)));
    }

    @ParameterizedTest
    @MethodSource("samples")
    void densityAndMassAddToOneAndGiveTheScenariosTerms(RandomBudgets sample) {
        KinkedBlock block = sample.block();
        Budgets budgets = block.budgets();
        Preferences preferences = sample.preferences();
        RowDensity density = new RowDensity(budgets, preferences);
        GaussLegendre rule = GaussLegendre.of(8);
        for (int row = 0; row < block.size(); row += 2) {
            double index = preferences.index(block.design(), row);
            double zeros = sample.hasCorner() ? Math.exp(density.logDensity(row, index, 0)) : 0;
            double[] sums = {zeros, 0, 0, zeros * sample.payment(row, 0)};
            // Panels two σ_r wide, cut at the thresholds, where the payment is not smooth.
            double[] cuts = DoubleStream.concat(
                            IntStream.rangeClosed(-40, 40)
                                    .mapToDouble(
                                            i -> (sample.form().inLogs() ? 3.2 : 24) + 2 * i * preferences.noise()),
                            IntStream.range(budgets.first(row), budgets.last(row))
                                    .mapToDouble(budgets::endOutcome))
                    .filter(cut -> cut >= 0 || !sample.hasCorner())
                    .sorted()
                    .toArray();
            for (int k = 1; k < cuts.length; k++) {
                double half = 0.5 * (cuts[k] - cuts[k - 1]);
                for (int i = 0; i < 8; i++) {
                    double outcome = cuts[k - 1] + half * (1 + rule.nodes()[i]);
                    double q = sample.form().quantity(outcome);
                    double share = Math.exp(density.logDensity(row, index, outcome))
                            * (sample.form().inLogs() ? q : 1)
                            * half
                            * rule.weights()[i];
                    Matrices.addTo(sums, share, new double[] {1, q, q * q, sample.payment(row, q)});
                }
            }
            double[] weights = Matrices.identity(block.size())[row];
            ScenarioSums exact = ScenarioSums.of(
                    new ScenarioRows.Each(IntStream.range(0, block.size()).toArray(), budgets, null),
                    block.design(),
                    block.rowNumbers(),
                    weights,
                    preferences,
                    20,
                    1);
            assertThat(new double[] {
                        1,
                        20 + exact.mean(ScenarioSums.FIRST),
                        exact.deviation(),
                        exact.mean(ScenarioSums.ZEROS),
                        exact.mean(ScenarioSums.PAYMENT)
                    })
                    .as("row %d", row)
                    .containsExactly(
                            new double[] {sums[0], sums[1], Math.sqrt(sums[2] - sums[1] * sums[1]), zeros, sums[3]},
                            within(1e-8));
        }
    }

    @ParameterizedTest
    @MethodSource("samplesAndOddValues")
    void gradientsAgreeWithDifferences(RandomBudgets sample) {
        KinkedLikelihood likelihood = Fixtures.likelihood(sample.model(), sample.frame());
        assertGradient(likelihood, sample.frame(), Fixtures.point(likelihood, sample.parameters()), -1);
    }

    @ParameterizedTest
    @MethodSource("samplesAndOddValues")
    void theVectorKernelAgreesWithTheReference(RandomBudgets sample) {

        KinkedBlock block = sample.block();
        Preferences preferences = sample.preferences();
        double[] weights =
                IntStream.range(0, block.size()).mapToDouble(row -> row % 5).toArray();
        RowDensity density = new RowDensity(block.budgets(), preferences);
        double expected = 0;
        double[] expectedGradient = new double[sample.parameters().length];
        for (int row = 0; row < block.size(); row++) {
            expected += weights[row]
                    * density.logDensity(row, preferences.index(block.design(), row), block.outcomes()[row]);
            density.addGradient(sample.layout(), block.design(), row, weights[row], expectedGradient);
        }
        double[] gradient = new double[expectedGradient.length];
        assertThat(new WeightedRows(sample.layout(), block, weights).logLikelihood(preferences, gradient))
                .isCloseTo(expected, withinPercentage(1e-10));
        for (int j = 0; j < gradient.length; j++) {
            assertThat(gradient[j]).isCloseTo(expectedGradient[j], withinPercentage(1e-7));
        }
    }

    /** The expected values are those of a likelihood that finds every switch point by bisection on utility. */
    @ParameterizedTest
    @CsvSource({
        "linear, 30, -6, 0.002, 8, 1.5, -873.2634434",
        "semilog, 3.4, -0.25, 7e-5, 0.35, 0.08, -1040.416993",
        "isoelastic, 0.9, -0.5, 0.3, 0.35, 0.08, -1068.274633"
    })
    void tariffsThatRiseAndFallMatchAnIndependentLikelihood(
            String form, double intercept, double price, double income, double taste, double noise, double expected) {
        String blocks = IntStream.range(1, 6)
                .mapToObj(j -> "{ from = from" + j + ", price = price" + j + " }")
                .collect(Collectors.joining(", "));
        ModelFrame frame = Fixtures.read("shapes.csv");
        KinkedLikelihood likelihood = Fixtures.likelihood(
                "type = kinked-budget, outcome = use, form = " + form
                        + ", budget { income = income, tariff = [{ from = 0, price = price0 }, " + blocks + "] }",
                frame);
        double[] point = Fixtures.point(likelihood, new double[] {intercept, price, income, taste, noise});
        assertThat(part(likelihood, frame).evaluate(point, new double[5])).isCloseTo(expected, within(1e-6));
    }

    /** Between two segments only noise explains an outcome. The expected value is quadrature over tastes, in logs. */
    @Test
    void aRowDeepInAGapHasItsTrueDensity() {
        ModelFrame frame = Fixtures.parse("q\n30");
        KinkedBlock block = Fixtures.likelihood("""
                        type = kinked-budget, outcome = q
                        budget { income = 100, tariff = [{ from = 0, price = 4 }, { from = 30, price = 1 }] }
                        fixed { "(intercept)" = 0, "demand:price" = -6, "demand:income" = 0
                                "sigma:taste" = 5, "sigma:noise" = 0.1 }""", frame).prepare(frame);
        // With δ = 0 the switch is midway, at a = 45, where demand jumps from 21 to 39.
        double step = 2e-6;
        double sum = 0;
        for (double distance = step / 2; distance < 0.04; distance += step) {
            double tastes = Normal.density((5 + distance) / 5) + Normal.density((5 - distance) / 5);
            sum += step * tastes / 5 * Math.exp(Normal.logDensity((9 + distance) / 0.1) + 4050) / 0.1;
        }
        assertThat(new RowDensity(block.budgets(), new Preferences(new double[1], new double[] {-6, 0}, 1, 5, 0.1))
                        .logDensity(0, 40, 30))
                .isCloseTo(Math.log(sum) - 4050, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 5})
    void aSigmaOfZeroIsTheLimitOfSmallOnes(int sigma) {
        RandomBudgets sample = RandomBudgets.of(RandomBudgets.Kind.TARIFF, DemandForm.SEMILOG, 45)
                .with(sigma, 0);
        ModelFrame frame = Fixtures.simulate(sample.model(), sample.frame(), sample.parameters(), 4);
        String model = sample.model() + "fixed { \"" + sample.layout().names().get(sigma) + "\" = 0 }";
        KinkedLikelihood likelihood = Fixtures.likelihood(model, frame);
        assertGradient(likelihood, frame, Fixtures.point(likelihood, sample.parameters()), sigma);

        KinkedBlock block = likelihood.prepare(frame);
        RowDensity exact = new RowDensity(block.budgets(), sample.preferences());
        RowDensity near =
                new RowDensity(block.budgets(), sample.with(sigma, 1e-8).preferences());
        for (int row = 0; row < block.size(); row++) {
            double index = sample.preferences().index(block.design(), row);
            double outcome = block.outcomes()[row];
            boolean onKink = IntStream.range(
                            block.budgets().first(row), block.budgets().last(row))
                    .anyMatch(kink -> Math.abs(block.budgets().endOutcome(kink) - outcome) < 1e-12);
            // On a kink, the density is the probability spread over the noise.
            double spike = onKink ? Normal.LOG_PEAK - Math.log(1e-8) - outcome : 0;
            assertThat(exact.logDensity(row, index, outcome))
                    .isCloseTo(near.logDensity(row, index, outcome) - spike, within(1e-6));
        }
    }

    private static void assertGradient(KinkedLikelihood likelihood, ModelFrame frame, double[] point, int except) {
        Objective part = part(likelihood, frame);
        double[] gradient = new double[point.length];
        double value = part.evaluate(point, gradient);
        assertThat(value).isFinite();
        double[] scores = new double[point.length];
        likelihood.scores(point).visit(likelihood.prepare(frame), (row, each) -> Matrices.addTo(scores, 1, each));
        for (int j = 0; j < point.length; j++) {
            if (j != except) {
                double[] direction = Matrices.identity(point.length)[j];
                double difference = (part.evaluate(Matrices.plus(point, 1e-6, direction), new double[point.length])
                                - part.evaluate(Matrices.plus(point, -1e-6, direction), new double[point.length]))
                        / 2e-6;
                double tolerance = 1e-6 * Math.abs(difference) + 1e-8 * Math.abs(value);
                assertThat(gradient[j]).as("coordinate %d", j).isCloseTo(difference, within(tolerance));
                assertThat(scores[j]).as("coordinate %d", j).isCloseTo(difference, within(tolerance));
            }
        }
    }

    private static Objective part(KinkedLikelihood likelihood, ModelFrame frame) {
        return likelihood.weigh(likelihood.prepare(frame), Matrices.filled(frame.size(), 1));
    }
}

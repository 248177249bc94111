package dev.flypaper.model.kinked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class UtilityEnvelopeTest {
    static Stream<RandomBudgets> samples() {
        return Stream.concat(
                RandomBudgets.all(24),
                // A negative γ turns convex kinks into non-convex ones, and the reverse.
                Stream.of(RandomBudgets.of(RandomBudgets.Kind.GRANTS, DemandForm.LINEAR, 24)
                        .with(4, -0.8)));
    }

    @ParameterizedTest
    @MethodSource("samples")
    void budgetsFollowTheirDefinitions(RandomBudgets sample) {
        Budgets budgets = sample.block().budgets();
        for (int row = 0; row < budgets.rows(); row++) {
            for (double quantity = 0.113; quantity < 90; quantity += 0.7) {
                assertThat(budgets.otherSpending(
                                row, quantity, sample.preferences().flypaper()))
                        .isCloseTo(sample.spending(row, quantity), within(1e-9));
            }
        }
    }

    /** The expected choice maximizes direct utility, built from the textbook V, on a grid. */
    @ParameterizedTest
    @MethodSource("samples")
    void noPointOfTheBudgetIsBetterThanTheChoice(RandomBudgets sample) {
        KinkedBlock block = sample.block();
        Preferences preferences = sample.preferences();
        UtilityEnvelope envelope = new UtilityEnvelope(block.budgets(), preferences);
        RandomStream random = new RandomStream(8);
        int skipped = 0;
        for (int row = 0; row < block.size(); row++) {
            assertThat(envelope.solve(row)).isTrue();
            skipped += 2 * block.budgets().kinks(row) + 1 - envelope.size();
            for (int draw = 0; draw < 2; draw++) {
                double taste = preferences.index(block.design(), row) + preferences.taste() * random.normal();
                double chosen = sample.form().quantity(envelope.desired(envelope.rankAt(taste), taste));
                assertThat(utility(sample, row, taste, chosen))
                        .as("row %d at %f", row, chosen)
                        .isCloseTo(DirectUtility.best(sample, row, taste, 0), withinPercentage(1e-8));
            }
        }
        assertThat(skipped).isGreaterThan(block.size() / 2);
    }

    @ParameterizedTest
    @MethodSource("samples")
    void utilitiesAreEqualAtEverySwitch(RandomBudgets sample) {
        KinkedBlock block = sample.block();
        UtilityEnvelope envelope = new UtilityEnvelope(block.budgets(), sample.preferences());
        int withKinks = 0;
        for (int row = 0; row < block.size(); row++) {
            envelope.solve(row);
            for (int rank = 1; rank < envelope.size(); rank++) {
                double taste = envelope.bound(rank);
                assertThat(taste).isGreaterThan(envelope.bound(rank - 1));
                double left = sample.form().quantity(envelope.desired(rank - 1, taste));
                double right = sample.form().quantity(envelope.desired(rank, taste));
                if (!envelope.isSwitch(rank)) {
                    assertThat(left).isCloseTo(right, within(1e-9));
                } else if (left >= 0 && right < 200) {
                    withKinks += envelope.isPoint(rank - 1) || envelope.isPoint(rank) ? 1 : 0;
                    assertThat(utility(sample, row, taste, left))
                            .isCloseTo(utility(sample, row, taste, right), withinPercentage(1e-9));
                }
            }
        }
        assertThat(withKinks).isPositive();
    }

    /** The textbook V divides by zero at these values, so the expected bounds are the mean of those on either side. */
    @ParameterizedTest
    @CsvSource({
        "LINEAR, 3, 0, 1e-7", "SEMILOG, 3, 0, 1e-9", "ISOELASTIC, 3, 0, 1e-6",
        "ISOELASTIC, 3, 1, 1e-6", "ISOELASTIC, 2, -1, 1e-6", "SEMILOG, 2, 0, 1e-8"
    })
    void boundsAreSmoothThroughTheSpecialValues(DemandForm form, int parameter, double value, double step) {
        RandomBudgets sample = RandomBudgets.of(RandomBudgets.Kind.TARIFF, form, 30);
        Budgets budgets = sample.block().budgets();
        RandomBudgets base = parameter == 2 && value == 0 ? sample.with(3, -0.001) : sample;
        List<UtilityEnvelope> choices = DoubleStream.of(value - step, value, value + step)
                .mapToObj(each ->
                        new UtilityEnvelope(budgets, base.with(parameter, each).preferences()))
                .toList();
        for (int row = 0; row < budgets.rows(); row++) {
            for (UtilityEnvelope envelope : choices) {
                assertThat(envelope.solve(row)).isTrue();
            }
            for (int rank = 1; rank < choices.get(1).size(); rank++) {
                double mean = 0.5 * (choices.get(0).bound(rank) + choices.get(2).bound(rank));
                assertThat(choices.get(1).bound(rank)).isCloseTo(mean, within(1e-9));
            }
        }
    }

    /** A loss that is phased in over ever shorter brackets is in the end a jump, which needs no steep price at all. */
    @ParameterizedTest
    @CsvSource({
        "linear, 30, -6, 0.2, 1",
        "linear, 30, -6, -0.2, 1",
        "linear, 30, -6, 0.2, -1",
        "linear, 30, -6, -0.2, -1",
        "semilog, 3, -0.25, 0.004, 1",
        "semilog, 3, -0.25, -0.004, 1",
        "semilog, 3, -0.25, 0.004, -1",
        "isoelastic, 1.5, -0.5, 0.3, 1"
    })
    void aVerySteepBracketIsAJump(String form, double intercept, double price, double income, int sign) {
        ModelFrame frame = Fixtures.parse("q\n20");
        Preferences preferences = new Preferences(new double[] {intercept}, new double[] {price, income}, 1, 1, 1);
        Function<String, double[]> switches = blocks -> {
            String model = "type = kinked-budget, outcome = q, form = " + form
                    + ", budget { income = 100, tariff = [{ from = 0, price = 2 }, " + blocks + "] }";
            UtilityEnvelope envelope = new UtilityEnvelope(Fixtures.budgets(model, frame), preferences);
            assertThat(envelope.solve(0)).isTrue();
            return IntStream.range(0, envelope.size())
                    .filter(envelope::isSwitch)
                    .mapToDouble(envelope::bound)
                    .toArray();
        };
        double[] expected = switches.apply("{ from = 16, price = 2, jump = " + 4 * sign + " }");
        assertThat(expected).hasSize(1);
        for (int power = 10; power <= 40; power += 10) {
            double width = Math.scalb(1.0, -power);
            assertThat(switches.apply("{ from = 16, price = " + (2 + 4 * sign / width) + " }, { from = " + (16 + width)
                            + ", price = 2 }"))
                    .as("a width of %g", width)
                    .containsExactly(expected, within(2 * width + 1e-9));
        }
    }

    /** The better of the two sides, where the quantity is a jump. */
    private static double utility(RandomBudgets sample, int row, double taste, double quantity) {
        double spending = quantity == 0
                ? sample.spending(row, 0)
                : Math.max(sample.spending(row, quantity - 1e-11), sample.spending(row, quantity + 1e-11));
        return DirectUtility.of(sample, taste, quantity, spending);
    }
}

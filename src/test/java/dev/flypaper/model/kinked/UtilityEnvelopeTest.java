package dev.flypaper.model.kinked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.numeric.RandomStream;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ChoiceTest {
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
            for (double quantity = 0.1; quantity < 90; quantity += 0.7) {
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
            double[] spending = new double[500];
            for (int i = 0; i < spending.length; i++) {
                spending[i] = sample.spending(row, 0.2 * (i + 1));
            }
            for (int draw = 0; draw < 6; draw++) {
                double taste = preferences.index(block.design(), row) + preferences.taste() * random.normal();
                double chosen = sample.form().quantity(envelope.desired(envelope.rankAt(taste), taste));
                double best = Double.NEGATIVE_INFINITY;
                for (int i = 0; i < spending.length; i++) {
                    best = Math.max(best, utility(sample, taste, 0.2 * (i + 1), spending[i]));
                }
                if (chosen > 0) {
                    assertThat(utility(sample, taste, chosen, sample.spending(row, chosen)))
                            .as("row %d", row)
                            .isGreaterThanOrEqualTo(best - 1e-12 * Math.abs(best));
                }
            }
        }
        assertThat(skipped).isGreaterThan(block.size());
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
                } else if (left > 0) {
                    withKinks += envelope.isKink(rank - 1) || envelope.isKink(rank) ? 1 : 0;
                    assertThat(utility(sample, taste, left, sample.spending(row, left)))
                            .isCloseTo(
                                    utility(sample, taste, right, sample.spending(row, right)),
                                    withinPercentage(1e-10));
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

    /** V(P*, y + P*·q), where P* is the price at which q is demanded. */
    private static double utility(RandomBudgets sample, double a, double q, double y) {
        double beta = sample.parameters()[2];
        double delta = sample.parameters()[3];
        if (sample.form() != DemandForm.ISOELASTIC) {
            double price = (sample.form().outcome(q) - a - delta * y) / (beta + delta * q);
            double income = y + price * q;
            return sample.form() == DemandForm.LINEAR
                    ? Math.exp(-delta * price) * (income + (a + beta * price + beta / delta) / delta)
                    : -Math.exp(-delta * income) / delta - Math.exp(a + beta * price) / beta;
        }
        double sign = sample.kind() == RandomBudgets.Kind.TAX ? -1 : 1;
        double low = -30;
        double high = Math.log((sign > 0 ? 1000 : 0.999999) * y / q);
        for (int step = 0; step < 36; step++) {
            double middle = 0.5 * (low + high);
            double demand = a + beta * middle + delta * Math.log(y + sign * Math.exp(middle) * q);
            if (sign * (demand - Math.log(q)) > 0) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return Math.pow(y + sign * Math.exp(low) * q, 1 - delta) / (1 - delta)
                - sign * Math.exp(a + (1 + beta) * low) / (1 + beta);
    }
}

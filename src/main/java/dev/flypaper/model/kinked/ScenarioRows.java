package dev.flypaper.model.kinked;

import dev.flypaper.model.Variable;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one scenario needs of a block's rows. */
sealed interface ScenarioRows extends Serializable {
    /**
     * Rows that are evaluated one by one.
     *
     * @param rows their positions in the block
     * @param budgets the scenario's, for those rows in order
     * @param baseline the model's own for the same rows, if welfare is wanted
     */
    record Each(int[] rows, Budgets budgets, @Nullable Budgets baseline) implements ScenarioRows {}

    /**
     * Rows whose means are evaluated.
     *
     * @param fields the values of {@link #expressions} on those rows, with NaN where a field does not apply
     */
    record ToAverage(int[] rows, double[][] fields) implements ScenarioRows {
        /** The total weight, the sum of each regressor, and then each field's weight and sum. */
        double[] sums(double[][] design, double[] weights) {
            double[] sums = new double[1 + design.length + 2 * fields.length];
            for (int i = 0; i < rows.length; i++) {
                double weight = weights[rows[i]];
                sums[0] += weight;
                for (int j = 0; j < design.length; j++) {
                    sums[1 + j] += weight * design[j][rows[i]];
                }
                for (int k = 0, at = 1 + design.length; k < fields.length; k++, at += 2) {
                    if (!Double.isNaN(fields[k][i])) {
                        sums[at] += weight;
                        sums[at + 1] += weight * fields[k][i];
                    }
                }
            }
            return sums;
        }
    }

    /** Picks the scenario's rows from a frame, and from the model's own budgets for all of it. */
    static ScenarioRows of(KinkedSpec spec, Scenario scenario, ModelFrame frame, Budgets own) {
        int[] rows = scenario.rows(frame);
        ModelFrame chosen = rows.length == frame.size() ? frame : frame.select(rows);
        boolean shared = rows.length == frame.size() && scenario.form() == spec.form();
        Function<BudgetRule, Budgets> build =
                rule -> shared && rule.equals(spec.budget()) ? own : scenario.build(rule, chosen, spec.flypaper());
        if (!scenario.atMeans()) {
            return new Each(rows, build.apply(scenario.budget()), spec.welfare() ? build.apply(spec.budget()) : null);
        }
        double[][] fields = expressions(spec, scenario).stream()
                .map(expression -> {
                    List<Variable> uses = variables(spec, scenario)
                            .filter(field -> field.expression().equals(expression))
                            .toList();
                    return IntStream.range(0, rows.length)
                            .mapToDouble(row -> uses.stream().anyMatch(field -> field.isNeeded(chosen, row))
                                    ? chosen.numbers(expression)[row]
                                    : Double.NaN)
                            .toArray();
                })
                .toArray(double[][]::new);
        return new ToAverage(rows, fields);
    }

    /**
     * The one row of means, from {@link ToAverage#sums}. A field that applies to no row is missing.
     *
     * @throws InputException if those means make no budget, as when brackets come out of order
     */
    static Each ofMeans(KinkedSpec spec, Scenario scenario, double[] sums) {
        List<String> expressions = expressions(spec, scenario);
        Map<String, double[]> means = new HashMap<>();
        for (int k = 0, at = sums.length - 2 * expressions.size(); k < expressions.size(); k++, at += 2) {
            means.put(expressions.get(k), new double[] {sums[at + 1] / sums[at]});
        }
        ModelFrame row = new ModelFrame(
                new Schema(1, Map.of(), Map.of(), Set.of(), Map.of()),
                new long[1],
                means,
                Map.of(),
                Map.of(),
                Map.of(),
                Map.of());
        return new Each(
                new int[1],
                scenario.build(scenario.budget(), row, spec.flypaper()),
                spec.welfare() ? scenario.build(spec.budget(), row, spec.flypaper()) : null);
    }

    /** The fields of the budgets that a scenario evaluates, and the columns that demand uses. */
    static Stream<Variable> variables(KinkedSpec spec, Scenario scenario) {
        return Stream.of(
                        scenario.budget().variables(),
                        spec.welfare() ? spec.budget().variables() : Stream.<Variable>empty(),
                        spec.form().variables().stream())
                .flatMap(each -> each);
    }

    private static List<String> expressions(KinkedSpec spec, Scenario scenario) {
        return variables(spec, scenario).map(Variable::expression).distinct().toList();
    }
}

package dev.flypaper.model.kinked;

import dev.flypaper.design.Design;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.Variable;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The outcome, regressors, demand form, budget and scenarios of a job, from which it lays out a block of rows.
 *
 * @param flypaper γ where it is fixed, and otherwise 1
 * @param welfare whether scenarios have an equivalent variation
 * @param naiveMargin NaN when no naive regression is wanted
 */
record KinkedSpec(
        Demand form,
        Variable outcome,
        List<String> regressors,
        BudgetRule budget,
        double flypaper,
        List<Scenario> scenarios,
        boolean welfare,
        double naiveMargin)
        implements Serializable {

    /** The regressors by column, without the constant. */
    double[][] columns(ModelFrame frame) {
        return Design.of(frame.schema(), regressors).matrix(frame).dense();
    }

    KinkedBlock prepare(ModelFrame frame) {
        double[] quantities = frame.numbers(outcome.expression());
        double[] outcomes = new double[quantities.length];
        for (int row = 0; row < quantities.length; row++) {
            if (form.inLogs() && !(quantities[row] > 0)) {
                String problem = "is " + MessageText.label(quantities[row]) + ", but the " + form.label()
                        + " form takes its logarithm, so it must be above 0. Use " + form.levels() + ","
                        + " with budget.corner = true for rows at 0, or leave such rows out with data.where.";
                throw BudgetValue.of(outcome).fault(frame, row, problem);
            }
            if (budget.corner() && quantities[row] < 0) {
                throw BudgetValue.of(outcome)
                        .fault(
                                frame,
                                row,
                                "is " + MessageText.label(quantities[row])
                                        + ", but with a corner it must be 0 or more. Mend the value, or leave the row out with data.where.");
            }
            outcomes[row] = form.outcome(quantities[row]);
        }
        Budgets budgets = budget.build(frame, form, flypaper);
        List<ScenarioRows> others = scenarios.stream()
                .map(each -> ScenarioRows.of(this, each, frame, budgets))
                .toList();
        int[] order = IntStream.range(0, frame.size())
                .mapToLong(row -> ((long) -budgets.kinks(row) << 32) + row)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray();
        int[] segments = IntStream.range(0, frame.size())
                .map(row -> budgets.segmentAt(row, quantities[row]))
                .toArray();
        BitSet convex = new BitSet();
        IntStream.range(0, frame.size()).filter(row -> budgets.isConvex(row, 1)).forEach(convex::set);
        return new KinkedBlock(
                frame.rowNumbers(), quantities, outcomes, columns(frame), budgets, others, order, segments, convex);
    }
}

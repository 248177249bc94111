package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A block of rows, laid out for the likelihood.
 *
 * @param outcomes t, which is q or ln q
 * @param design the regressors by column, without the constant
 * @param scenarios what each scenario needs of these rows
 * @param order the rows, from the most kinks to the fewest
 * @param segments on which the rows were seen
 * @param convex the rows whose budgets are, at γ = 1
 */
record KinkedBlock(
        long[] rowNumbers,
        double[] quantities,
        double[] outcomes,
        double[][] design,
        Budgets budgets,
        List<ScenarioRows> scenarios,
        int[] order,
        int[] segments,
        BitSet convex)
        implements Serializable {

    int size() {
        return quantities.length;
    }

    boolean isAtCorner(int row) {
        return budgets.hasCorner() && quantities[row] == 0;
    }

    /** The constant, the regressors, the demand terms of the segment at a quantity, and then t. */
    double[][] regression(IntToDoubleFunction quantity, double flypaper) {
        int count = design.length + 1;
        Preferences preferences =
                Preferences.neutral(budgets.form().parameters().size(), flypaper);
        double[][] columns = Concat.join(
                new double[][] {Matrices.filled(size(), 1)},
                design,
                new double[preferences.effects().length][size()],
                new double[][] {outcomes});
        DemandFunction function = budgets.demand(preferences);
        BudgetLine line = new BudgetLine(function, preferences);
        for (int row = 0; row < size(); row++) {
            function.moveTo(row);
            line.setToSegment(budgets, row, budgets.segmentAt(row, quantity.applyAsDouble(row)));
            for (int k = 0; k < line.terms.length; k++) {
                columns[count + k][row] = line.terms[k];
            }
        }
        return columns;
    }

    /** The same on the segment where each row was seen. */
    double[][] observed(double flypaper) {
        return regression(row -> quantities[row], flypaper);
    }

    /** The quantity of the threshold nearest to a row's own, among those that end some of its segments, or NaN if there is none. */
    double nearestKink(int row, IntPredicate wanted) {
        return IntStream.range(budgets.first(row), budgets.last(row))
                .filter(wanted)
                .mapToObj(budgets::end)
                .min(Comparator.comparingDouble(end -> Math.abs(end - quantities[row])))
                .orElse(Double.NaN);
    }
}

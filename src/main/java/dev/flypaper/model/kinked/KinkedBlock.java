package dev.flypaper.model.kinked;

import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A block of rows, laid out for the likelihood.
 *
 * @param outcomes t, which is q or ln q
 * @param design the regressors by column, without the constant
 * @param scenarios what each scenario needs of these rows
 * @param order the rows, from the most kinks to the fewest
 */
record KinkedBlock(
        long[] rowNumbers,
        double[] quantities,
        double[] outcomes,
        double[][] design,
        Budgets budgets,
        List<ScenarioRows> scenarios,
        int[] order)
        implements Serializable {

    int size() {
        return quantities.length;
    }

    boolean isAtCorner(int row) {
        return budgets.hasCorner() && quantities[row] == 0;
    }

    /** The constant, the regressors, the price and income terms of the segment at a quantity, and then t. */
    double[][] regression(IntToDoubleFunction quantity, double flypaper) {
        int count = design.length + 1;
        double[][] columns = Concat.join(new double[][] {Matrices.filled(size(), 1)}, design, new double[3][]);
        columns[count] = new double[size()];
        columns[count + 1] = new double[size()];
        columns[count + 2] = outcomes;
        for (int row = 0; row < size(); row++) {
            int segment = budgets.segmentAt(row, quantity.applyAsDouble(row));
            columns[count][row] = budgets.priceTerm(row, segment, flypaper);
            columns[count + 1][row] = budgets.incomeTerm(row, segment, flypaper);
        }
        return columns;
    }

    /** The same on the segment where each row was seen. */
    double[][] observed(double flypaper) {
        return regression(row -> quantities[row], flypaper);
    }
}

package dev.flypaper.model.shares;

import dev.flypaper.design.Columns;
import dev.flypaper.design.GroupSums;
import dev.flypaper.message.FitException;
import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.ConjugateGradient;
import org.apache.commons.math3.linear.RealLinearOperator;
import org.apache.commons.math3.linear.RealVector;

/**
 * What to take from each column so that least squares on the rest is the paper's GLS.
 *
 * @param byPeriod as [column][period]
 * @param byCategory as [column][category]
 */
record WithinTransform(double[][] byPeriod, double[][] byCategory) implements Serializable {
    private static final double TOLERANCE = 1e-13;

    /** Takes out each period's mean. */
    static WithinTransform periods(PanelSums totals) {
        double[][] means = totals.byPeriod().totals().means();
        return new WithinTransform(means, new double[means.length][totals.categories()]);
    }

    /**
     * Takes out period effects τ and the share 1 − √(λ/(λ + T_i)) of a category's remaining mean, where T_i counts its
     * rows. The τ minimize Σ w·(x − τ_t − μ_i)² + λ·Σ μ_i². Eliminating μ leaves a system in the periods, which
     * conjugate gradients solve from the cells, with no matrix, and in a few steps when the panel is nearly balanced.
     *
     * @param ratio λ = σ_ε²/σ_μ², which is 0 for fixed effects
     */
    static WithinTransform both(PanelSums totals, Multiplicities copies, double ratio) {
        double[] weights = totals.byCategory().weights();
        double[] inverses = new double[weights.length];
        double[] taken = new double[weights.length];
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] > 0) {
                double penalty = ratio * copies.categories()[i];
                inverses[i] = 1 / (weights[i] + penalty);
                taken[i] = (1 - Math.sqrt(penalty * inverses[i])) / weights[i];
            }
        }
        // Fixed effects leave a level free in each connected part of the panel, so one τ there is held at zero.
        boolean[] held = ratio == 0
                ? totals.cells().anchors(totals.categories(), totals.periods())
                : new boolean[totals.periods()];
        double[] free = new double[held.length];
        Arrays.setAll(free, t -> held[t] || totals.byPeriod().weights()[t] == 0 ? 0 : 1);
        int columns = totals.squares().length;
        WithinTransform within = new WithinTransform(new double[columns][], new double[columns][]);
        for (int j = 0; j < columns; j++) {
            double[] sums = totals.byCategory().sums()[j];
            within.byPeriod[j] = solve(totals, inverses, free, j);
            within.byCategory[j] = Matrices.product(
                    taken, Matrices.plus(sums, -1, totals.cells().times(within.byPeriod[j], sums.length)));
        }
        return within;
    }

    Columns apply(Panel panel) {
        return GroupSums.subtract(
                GroupSums.subtract(panel.columns(), panel.periods(), byPeriod), panel.categories(), byCategory);
    }

    private static double[] solve(PanelSums totals, double[] inverses, double[] free, int column) {
        PanelIncidence cells = totals.cells();
        double[] weights = totals.byPeriod().weights();
        UnaryOperator<double[]> spread =
                sums -> cells.transposed().times(Matrices.product(inverses, sums), free.length);
        double[] side = Matrices.plus(
                totals.byPeriod().sums()[column],
                -1,
                spread.apply(totals.byCategory().sums()[column]));
        double[] scales = new double[free.length];
        Arrays.setAll(scales, t -> free[t] == 0 ? 0 : 1 / weights[t]);
        RealLinearOperator system = operator(free.length, effects -> {
            double[] shared = spread.apply(cells.times(effects, inverses.length));
            return Matrices.product(free, Matrices.plus(Matrices.product(weights, effects), -1, shared));
        });
        RealLinearOperator preconditioner = operator(free.length, residual -> Matrices.product(scales, residual));
        try {
            return new ConjugateGradient(1000 + 20 * free.length, TOLERANCE, false)
                    .solve(system, preconditioner, new ArrayRealVector(Matrices.product(free, side), false))
                    .toArray();
        } catch (MaxCountExceededException e) {
            throw new FitException("the periods share too few categories for their effects to be told apart");
        }
    }

    private static RealLinearOperator operator(int size, UnaryOperator<double[]> action) {
        return new RealLinearOperator() {
            @Override
            public int getRowDimension() {
                return size;
            }

            @Override
            public int getColumnDimension() {
                return size;
            }

            @Override
            public RealVector operate(RealVector vector) {
                return new ArrayRealVector(action.apply(vector.toArray()), false);
            }
        };
    }
}

package dev.flypaper.model.kinked;

import dev.flypaper.numeric.KernelSelector;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The rows of a block that have weight, ready to be summed at many points by one thread. */
final class WeightedRows {
    /** Sums the rows that it can, and hands the others to a plain sum. */
    interface Kernel {
        double sum(Preferences preferences, double[] gradient, IntToDoubleFunction plainRow);
    }

    private final ParameterIndex layout;
    private final KinkedBlock block;
    private final double[] weights;
    private final Kernel plain;
    private final Kernel quickest;

    WeightedRows(ParameterIndex layout, KinkedBlock block, double[] weights) {
        this.layout = layout;
        this.block = block;
        this.weights = weights;
        int[] kept = new int[block.size()];
        int count = 0;
        for (int row : block.order()) {
            kept[count] = row;
            count += weights[row] > 0 ? 1 : 0;
        }
        int[] rows = Arrays.copyOf(kept, count);
        plain = (preferences, gradient, plainRow) -> {
            double sum = 0;
            for (int row : rows) {
                sum += plainRow.applyAsDouble(row);
            }
            return sum;
        };
        quickest = KernelSelector.choose(() -> new VectorKernel(layout, block, rows, weights), () -> plain);
    }

    /** Returns the weighted log-likelihood, and adds its gradient by the parameters. */
    double logLikelihood(Preferences preferences, double[] gradient) {
        if (!(preferences.taste() >= 0 && preferences.noise() >= 0)) {
            return Double.NEGATIVE_INFINITY;
        }
        // Most passes of a vector kernel hand over no row.
        RowDensity[] made = new RowDensity[1];
        Kernel kernel = preferences.taste() > 0 && preferences.noise() > 0 ? quickest : plain;
        return kernel.sum(preferences, gradient, row -> {
            if (made[0] == null) {
                made[0] = new RowDensity(block.budgets(), preferences);
            }
            RowDensity density = made[0];
            double value = density.logDensity(row, preferences.index(block.design(), row), block.outcomes()[row]);
            density.addGradient(layout, block.design(), row, weights[row], gradient);
            return weights[row] * value;
        });
    }
}

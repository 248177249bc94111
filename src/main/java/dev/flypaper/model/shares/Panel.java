package dev.flypaper.model.shares;

import java.io.Serializable;

/**
 * A block of rows.
 *
 * @param columns the regressors, then the outcome's logarithm
 */
record Panel(int[] categories, int[] periods, double[][] columns) implements Serializable {
    int size() {
        return categories.length;
    }
}

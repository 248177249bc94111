package dev.flypaper.model.shares;

import dev.flypaper.design.DesignMatrix;
import java.io.Serializable;

/**
 * A block of rows, each with the codes of its category and its period.
 *
 * @param columns the regressors, then the outcome's logarithm
 */
record Panel(int[] categories, int[] periods, DesignMatrix columns) implements Serializable {
    int size() {
        return categories.length;
    }
}

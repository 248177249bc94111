package dev.flypaper.model.shares;

import dev.flypaper.model.squares.Lists;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.Triangle;
import java.io.Serializable;

/**
 * Least squares on swept columns.
 *
 * @param triangle their factor
 */
record Regression(Sweep sweep, Triangle triangle) implements Serializable {
    int size() {
        return triangle.rows().length - 1;
    }

    double[] slopes() {
        return triangle.regress(size(), size());
    }

    /** The weights on the columns that give the residual. */
    double[] residual() {
        return Lists.join(Matrices.scaled(-1, slopes()), new double[] {1});
    }

    double[] residuals(Panel panel) {
        return Matrices.times(residual(), sweep.apply(panel));
    }

    double squares() {
        return Math.pow(triangle.rows()[size()][size()], 2);
    }
}

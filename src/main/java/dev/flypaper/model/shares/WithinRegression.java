package dev.flypaper.model.shares;

import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import java.io.Serializable;

/**
 * Least squares on swept columns.
 *
 * @param triangle their factor
 */
record WithinRegression(WithinTransform sweep, QrFactor triangle) implements Serializable {
    int size() {
        return triangle.rows().length - 1;
    }

    double[] slopes() {
        return triangle.regress(size(), size());
    }

    /** The weights on the columns that give the residual. */
    double[] residual() {
        return Concat.join(Matrices.scaled(-1, slopes()), new double[] {1});
    }

    double[] residuals(Panel panel) {
        return sweep.apply(panel).times(residual());
    }

    double squares() {
        return Math.pow(triangle.rows()[size()][size()], 2);
    }
}

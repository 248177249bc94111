package dev.flypaper.model.shares;

import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import java.io.Serializable;

/**
 * Least squares on the columns that the within transformation leaves.
 *
 * @param qr their factor
 */
record WithinRegression(WithinTransform within, QrFactor qr) implements Serializable {
    int size() {
        return qr.rows().length - 1;
    }

    double[] slopes() {
        return qr.regress(size(), size());
    }

    /** The weights on the columns that give the residual. */
    double[] residual() {
        return Concat.join(Matrices.scaled(-1, slopes()), new double[] {1});
    }

    double[] residuals(Panel panel) {
        return within.apply(panel).times(residual());
    }

    double squares() {
        return Math.pow(qr.rows()[size()][size()], 2);
    }

    double rSquared() {
        return 1 - squares() / Math.pow(qr.length(size()), 2);
    }
}

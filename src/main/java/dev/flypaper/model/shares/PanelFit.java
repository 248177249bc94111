package dev.flypaper.model.shares;

import dev.flypaper.design.Aliasing;
import dev.flypaper.numeric.Concat;
import java.io.Serializable;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One sample's slopes and variances in the regression of log shares.
 *
 * @param pooled the first step of random effects; otherwise the same as the regression
 * @param degrees of freedom of the error variance
 * @param components null unless effects are random
 * @param unidentified the regressors that a resample has lost
 */
record PanelFit(
        WithinRegression regression,
        WithinRegression pooled,
        Multiplicities copies,
        double observations,
        double degrees,
        double logLikelihood,
        @Nullable VarianceComponents components,
        BitSet unidentified)
        implements Serializable {
    /** NaN for those that are not identified. */
    double[] slopes() {
        return Aliasing.masked(regression.slopes(), unidentified);
    }

    double errorVariance() {
        return components == null ? regression.squares() / degrees : components.errorVariance();
    }

    boolean atBoundary() {
        return components != null && components.categoryVariance() == 0;
    }

    /** The slopes, σ_ε and, for random effects, σ_μ. */
    double[] parameters() {
        double error = Math.sqrt(errorVariance());
        return Concat.join(
                slopes(),
                components == null
                        ? new double[] {error}
                        : new double[] {error, Math.sqrt(components.categoryVariance())});
    }
}

package dev.flypaper.api;

import java.io.Serializable;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A likelihood of your own, written for one row. Flypaper scales it, differentiates it numerically, and gives it
 * starts, grids, surfaces and the bootstrap. Its {@code model} block takes {@code outcome}, {@code x} and {@code fixed}.
 *
 * <p>It is sent to executors and called from many threads, so it must keep no state, and must not write to its arguments.
 */
public interface RowLikelihood extends Serializable {
    /**
     * The parameters, in the order in which the other methods get them.
     *
     * @param regressors the names of the columns of {@code x}, with factors turned into dummies and no constant added
     */
    List<Parameter> parameters(List<String> regressors);

    /** One row's log-likelihood, which must be smooth in the parameters. Where they are impossible, −∞ or NaN. */
    double logLikelihood(double[] parameters, double outcome, double[] x);

    /** Whether any maximum is the only one. Replicates then skip the search for rival peaks, and run much faster. */
    default boolean hasSinglePeak() {
        return false;
    }

    /** Draws one row's outcome. Override it to allow the parametric scheme. */
    default double simulate(double[] parameters, double[] x, RandomGenerator random) {
        throw new UnsupportedOperationException("this likelihood does not simulate");
    }
}

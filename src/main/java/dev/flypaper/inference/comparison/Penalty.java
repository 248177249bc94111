package dev.flypaper.inference.comparison;

import dev.flypaper.model.Fit;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.Trace;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.WeightedSample;

/**
 * What a specification's log-likelihood overstates its fit to new data by. It is the number of free parameters, or with clusters
 * or sampling weights Takeuchi's trace.
 *
 * <p>A parameter that rests on one unit has no score, so the trace would make it free. Where it is noise, it raises twice the
 * log-likelihood by Σw²/Σw on average, which is 1 without weights. So each adds that.
 */
public final class Penalty {
    private Penalty() {}

    /**
     * NaN where there is no likelihood.
     *
     * @param ofOneCluster how many parameters belong to one cluster's own columns. With few clusters, others lack a score too
     */
    public static <B> double of(
            Fit<B> fit,
            WeightedSample<B> rows,
            Linearization<B> linear,
            boolean clustered,
            boolean weighted,
            int ofOneCluster) {
        if (!Double.isFinite(fit.estimate().logLikelihood())) {
            return Double.NaN;
        }
        if (!clustered && !weighted) {
            return fit.freeParameters();
        }
        Trace trace = fit.estimator().trace(rows, fit.estimate(), linear);
        int without = trace.uncovered() + (clustered ? Math.min(ofOneCluster, trace.scoreless()) : trace.scoreless());
        if (without == 0 || !weighted) {
            return trace.value() + without;
        }
        double[] sums = rows.sum((block, weights) ->
                new double[] {Matrices.dot(weights.values(), weights.values()), Matrices.sum(weights.values())});
        return trace.value() + without * sums[0] / sums[1];
    }
}

package dev.flypaper.model;

import dev.flypaper.api.InputException;
import dev.flypaper.message.FitException;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Resamples;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A model bound to a specification's data. It travels to executors, so it holds no rows.
 *
 * @param <B> a block of rows, laid out as the model likes
 */
public interface Estimator<B> extends Serializable {
    /** Every reported number, parameters first. */
    List<String> terms();

    /** How many of the terms are parameters, which the covariance table pairs. */
    int parameterCount();

    /**
     * Raise this when a release changes what a fit or a replicate gives for the same terms, as a new search does. Work
     * that was saved under another revision is then computed again.
     */
    default int revision() {
        return 0;
    }

    /** Lays a block out, once for all the fits that follow. */
    B prepare(ModelFrame frame);

    /**
     * Fits the full sample.
     *
     * @throws InputException when the data is at fault, as with separation
     * @throws FitException when no estimate was found
     */
    Fit<B> fit(WeightedSample<B> rows);

    /** Around the estimate of the full sample, or a replicate's on its own rows. */
    Linearization<B> linearize(WeightedSample<B> rows, Estimate around);

    /** Each row's log-density, as a single score, at an estimate that these rows gave. It is empty if there is no likelihood. */
    default Optional<Scores<B>> logDensities(WeightedSample<B> rows, Estimate at) {
        return Optional.empty();
    }

    /** For an estimator with a likelihood, around the full sample's estimate. */
    default Trace trace(WeightedSample<B> rows, Estimate around, Linearization<B> linear) {
        throw new UnsupportedOperationException("it has no likelihood");
    }

    /** For each resample's estimate, the weighted sum of the log-densities under other weights. */
    default double[] logLikelihoods(Resamples<B> resamples, List<Estimate> estimates, Resamples<B> others) {
        return IntStream.range(0, estimates.size())
                .mapToDouble(k -> {
                    Scores<B> densities = estimates.get(k).usable()
                            ? logDensities(resamples.get(k), estimates.get(k)).orElse(null)
                            : null;
                    return densities == null
                            ? Double.NaN
                            : others.get(k)
                                    .sum((block, weights) -> {
                                        double[] sum = {0};
                                        densities.visit(
                                                block,
                                                (row, value) -> sum[0] += weights.values()[row] == 0
                                                        ? 0
                                                        : weights.values()[row] * value[0]);
                                        return sum;
                                    })[0];
                })
                .toArray();
    }

    /** At the full sample's estimate. */
    Predictor predictor(WeightedSample<B> rows, Estimate at);

    /** For {@code simulate}, at the full sample's estimate. */
    default Optional<OutcomeSimulator> simulator(WeightedSample<B> rows, Estimate at) {
        return maximumLikelihood().flatMap(likelihood -> likelihood.simulator(at));
    }

    /** Its starts and profiles, which the engine can spread over executors, if it maximizes a likelihood. */
    default Optional<MaximumLikelihood<B>> maximumLikelihood() {
        return Optional.empty();
    }
}

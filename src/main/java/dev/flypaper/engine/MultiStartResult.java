package dev.flypaper.engine;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.likelihood.Optima;
import dev.flypaper.numeric.Concat;
import java.util.List;
import java.util.Optional;

/**
 * A likelihood's starts, where each ended, and the distinct maxima among those ends.
 *
 * @param gains in log-likelihood, from each start that a surface added
 */
public record MultiStartResult(
        LikelihoodBinding<?> binding, List<double[]> starts, List<Estimate> ends, Optima optima, List<Double> gains) {
    /** With one more start, if it led higher. */
    Optional<MultiStartResult> improvedBy(double[] start, Estimate end) {
        double gain = end.logLikelihood() - optima.peaks().get(0).logLikelihood();
        List<double[]> from = Concat.join(starts, List.of(start));
        List<Estimate> to = Concat.join(ends, List.of(end));
        Optima found = binding.likelihood().optima(to);
        return Optional.of(new MultiStartResult(binding, from, to, found, Concat.join(gains, List.of(gain))))
                .filter(result -> gain > 0);
    }
}

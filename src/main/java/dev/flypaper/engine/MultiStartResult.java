package dev.flypaper.engine;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.Optima;
import dev.flypaper.numeric.RandomStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A likelihood's starts, and where each ended. */
public record MultiStartResult(List<double[]> starts, List<Estimate> ends, Optima optima) {
    /** The stage that climbs from a likelihood's starts. A task makes its own again, so that the list never travels. */
    static <B> FitSequence<B> stage(
            BoundSpecification<B> binding, MaximumLikelihood<B> likelihood, List<double[]> starts) {
        // Single precision tells one release's starts from another's, but not one machine's rounding from another's.
        long digest = starts.stream()
                .flatMapToDouble(Arrays::stream)
                .mapToLong(value -> Float.floatToIntBits((float) value))
                .reduce(0, RandomStream::key);
        return new FitSequence<>(
                binding,
                FitSequence.key(binding, "starts", String.valueOf(digest)),
                starts.size(),
                1,
                (site, from, to) -> List.of(likelihood.climb(site.rows(), likelihood.start(from))));
    }

    static MultiStartResult of(MaximumLikelihood<?> likelihood, List<double[]> starts, List<Estimate> ends) {
        return new MultiStartResult(starts, ends, likelihood.optima(ends));
    }

    /** With one more start, taken from a surface. */
    MultiStartResult with(MaximumLikelihood<?> likelihood, double[] start, Estimate end) {
        return of(
                likelihood,
                Stream.concat(starts.stream(), Stream.of(start)).toList(),
                Stream.concat(ends.stream(), Stream.of(end)).toList());
    }
}

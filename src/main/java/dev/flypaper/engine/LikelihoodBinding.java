package dev.flypaper.engine;

import dev.flypaper.engine.backend.BoundSpecification;
import dev.flypaper.engine.backend.FitTask;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.numeric.RandomStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A bound specification whose estimator is a likelihood, and the climbs that the engine spreads over executors. */
public record LikelihoodBinding<B>(BoundSpecification<B> bound, MaximumLikelihood<B> likelihood)
        implements Serializable {
    static <B> Optional<LikelihoodBinding<?>> of(BoundSpecification<B> bound) {
        return bound.estimator().maximumLikelihood().map(likelihood -> new LikelihoodBinding<>(bound, likelihood));
    }

    List<double[]> starts() {
        return IntStream.range(0, likelihood.startCount())
                .mapToObj(likelihood::start)
                .toList();
    }

    /** The climbs from its {@link #starts}. A task makes its own start again, so that the list never travels. */
    FitSequence<B> climbs(List<double[]> starts) {
        // Single precision tells one release's starts from another's, but not one machine's rounding from another's.
        long digest = starts.stream()
                .flatMapToDouble(Arrays::stream)
                .mapToLong(value -> Float.floatToIntBits((float) value))
                .reduce(0, RandomStream::key);
        String key = FitSequence.key(bound, "starts", String.valueOf(digest));
        return new FitSequence<>(
                bound,
                key,
                starts.size(),
                1,
                (sample, from, to) -> List.of(likelihood.climb(sample.rows(), likelihood.start(from))));
    }

    FitTask<B, Estimate> climb(double[] start) {
        return new FitTask<>(bound, sample -> likelihood.climb(sample.rows(), start));
    }
}

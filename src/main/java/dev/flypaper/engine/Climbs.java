package dev.flypaper.engine;

import dev.flypaper.model.Estimate;
import dev.flypaper.model.likelihood.MaximumLikelihood;
import dev.flypaper.model.likelihood.Optima;
import dev.flypaper.numeric.RandomStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A likelihood's starts, and where each ended. */
public record Climbs(List<double[]> starts, List<Estimate> ends, Optima optima) {
    /** The stage that climbs from these starts. */
    static <B> Stage<B> stage(Binding<B> binding, MaximumLikelihood<B> likelihood) {
        int count = likelihood.startCount();
        // Single precision tells one release's starts from another's, but not one machine's rounding from another's.
        long digest = IntStream.range(0, count)
                .mapToObj(likelihood::start)
                .flatMapToDouble(Arrays::stream)
                .mapToLong(value -> Float.floatToIntBits((float) value))
                .reduce(0, RandomStream::key);
        return new Stage<>(
                binding,
                Stage.key(binding, "starts", String.valueOf(digest)),
                count,
                1,
                (site, from, to) -> List.of(likelihood.climb(site.rows(), likelihood.start(from))));
    }

    static Climbs of(MaximumLikelihood<?> likelihood, List<Estimate> ends) {
        return new Climbs(
                IntStream.range(0, ends.size()).mapToObj(likelihood::start).toList(), ends, likelihood.optima(ends));
    }

    /** With one more start, taken from a surface. */
    Climbs with(MaximumLikelihood<?> likelihood, double[] start, Estimate end) {
        List<Estimate> all = Stream.concat(ends.stream(), Stream.of(end)).toList();
        return new Climbs(Stream.concat(starts.stream(), Stream.of(start)).toList(), all, likelihood.optima(all));
    }
}

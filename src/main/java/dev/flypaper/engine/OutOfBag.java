package dev.flypaper.engine;

import dev.flypaper.engine.backend.PreparedSample;
import dev.flypaper.engine.checkpoint.FitReader;
import dev.flypaper.engine.checkpoint.SavedFits;
import dev.flypaper.model.Estimate;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.Resamples;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** Each replicate's mean log-density of the rows that it gave no weight. These are saved as fits with that as their log-likelihood. */
final class OutOfBag {
    private OutOfBag() {}

    /** Under which the values of a sequence of replicates are saved. It is part of the output format. */
    static String key(String replicates) {
        return HexFormat.of().toHexDigits(RandomStream.key("out of bag\n" + replicates));
    }

    static <B> FitSequence<B> sequence(FullSampleFit<B> full, SavedFits saved, boolean partitioned) {
        FitSequence<B> replicates = Replicates.sequence(full, partitioned);
        FitReader reader = new FitReader(saved);
        return new FitSequence<>(
                full.bound(),
                key(replicates.key()),
                replicates.count(),
                replicates.grain(),
                (sample, from, to) -> compute(full, sample, reader.between(from, to), from));
    }

    private static <B> List<Estimate> compute(
            FullSampleFit<B> full, PreparedSample<B> sample, List<Estimate> fits, int from) {
        Resamples<B> resamples =
                sample.resamples(full.bound().bootstrap().scheme(), full.fit(), from, from + fits.size());
        Resamples<B> leftOut = resamples.leftOut();
        double[] sums = full.bound().estimator().logLikelihoods(resamples, fits, leftOut);

        return IntStream.range(0, sums.length)
                .mapToObj(k -> Estimate.ok(sums[k] / leftOut.get(k).totalWeight(), new double[0]))
                .toList();
    }
}

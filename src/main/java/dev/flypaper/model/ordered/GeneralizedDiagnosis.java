package dev.flypaper.model.ordered;

import dev.flypaper.message.MessageText;
import dev.flypaper.model.likelihood.Diagnosis;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Names what leaves an ordered model with a scale or nonparallel slopes without a maximum. */
record GeneralizedDiagnosis(GeneralizedLikelihood likelihood) implements Diagnosis<OrderedBlock> {
    /** A whitened z with a mean above this lies over 10 standard deviations from 0. */
    private static final double FAR_FROM_ZERO = 0.995;

    @Override
    public Optional<String> screen(WeightedSample<OrderedBlock> rows) {
        return likelihood.thresholds().index().levels().lost(rows);
    }

    @Override
    public Optional<String> explain(WeightedSample<OrderedBlock> rows, double[] point, double[] direction) {
        Thresholds thresholds = likelihood.thresholds();
        for (int j = 0; j < likelihood.means().length; j++) {
            if (Math.abs(likelihood.means()[j]) > FAR_FROM_ZERO) {
                return Optional.of(
                        "'" + thresholds.scale().names().get(j)
                                + "' in model.scale is so far from 0 that the scale there, which is the unit of"
                                + " every other term, is lost in rounding (subtract a typical value from it, as in \"year - 2000\")");
            }
        }
        double[][] basis = likelihood.basis();
        double[] sizes = Arrays.stream(basis)
                .mapToDouble(row -> Math.abs(Matrices.dot(row, direction)) / Math.sqrt(Matrices.dot(row, row)))
                .toArray();
        double largest = Arrays.stream(sizes).max().orElse(0);
        List<String> moving = IntStream.range(0, sizes.length)
                .filter(j -> sizes[j] > 0.2 * largest)
                .mapToObj(j -> "'" + likelihood.parameters().get(j) + "'")
                .toList();
        return Optional.of("the likelihood is flat or keeps rising along " + MessageText.list(moving, 6)
                + ", as when some level of '" + thresholds.index().levels().outcome() + "' never occurs with a dummy");
    }

    @Override
    public double[] settle(WeightedSample<OrderedBlock> rows, double[] parameters) {
        LatentIndex index = likelihood.thresholds().index();
        return index.levels().settleCuts(rows, parameters, index.slopes());
    }
}

package dev.flypaper.model.leastsquares;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.OpenIntToDoubleHashMap;

/**
 * The units' scores for one set of absorbed effects, which are their weighted residuals summed within each level.
 *
 * @param squares for each level, the sum of the squared scores of the units that are finished
 * @param units for each level, how many of those units it holds
 * @param clusters by cluster, its sums at level·equations + equation
 */
record EffectScores(int equations, double[] squares, double[] units, Map<Long, OpenIntToDoubleHashMap> clusters)
        implements Serializable {
    static <B> EffectScores of(WeightedSample<B> rows, GaussianErrors<B> errors, int set) {
        EffectScores all = rows.reduce(
                (block, weights) -> ofBlock(
                        errors.whitening().apply(errors.residuals().over(block)),
                        errors.codes().over(block)[set],
                        errors.levelWeights().length,
                        weights),
                EffectScores::merge);
        all.clusters.values().forEach(sums -> each(sums, (sum, place) -> all.finish(place / all.equations, sum, 1)));
        return all;
    }

    private static EffectScores ofBlock(double[][] errors, int[] codes, int levels, Weights weights) {
        EffectScores scores = new EffectScores(errors.length, new double[levels], new double[levels], new HashMap<>());
        long[] clusters = weights.clusters();
        for (int row = 0; row < codes.length; row++) {
            for (int s = 0; s < errors.length; s++) {
                double score = weights.values()[row] * errors[s][row];
                if (clusters == null) {
                    scores.finish(codes[row], score / weights.repeats()[row], weights.repeats()[row]);
                } else {
                    scores.add(clusters[row], codes[row] * errors.length + s, score);
                }
            }
        }
        return scores;
    }

    private void add(long cluster, int place, double score) {
        OpenIntToDoubleHashMap sums = clusters.computeIfAbsent(cluster, absent -> new OpenIntToDoubleHashMap(1, 0));
        sums.put(place, sums.get(place) + score);
    }

    private void finish(int level, double score, double repeats) {
        squares[level] += repeats * score * score;
        units[level] += repeats;
    }

    private EffectScores merge(EffectScores other) {
        Matrices.addTo(squares, 1, other.squares);
        Matrices.addTo(units, 1, other.units);
        other.clusters.forEach((cluster, sums) -> each(sums, (sum, place) -> add(cluster, place, sum)));
        return this;
    }

    private static void each(OpenIntToDoubleHashMap sums, ObjIntConsumer<Double> visitor) {
        for (OpenIntToDoubleHashMap.Iterator entry = sums.iterator(); entry.hasNext(); ) {
            entry.advance();
            visitor.accept(entry.value(), entry.key());
        }
    }

    double trace(double[] levelWeights) {
        return IntStream.range(0, squares.length)
                .filter(level -> units[level] > 0)
                .mapToDouble(level -> squares[level] / levelWeights[level])
                .sum();
    }

    int levelsOfOneUnit() {
        return (int) Arrays.stream(units).filter(count -> count == equations).count();
    }
}

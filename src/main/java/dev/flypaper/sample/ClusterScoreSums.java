package dev.flypaper.sample;

import dev.flypaper.numeric.Matrices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Moments of the scores summed within units: clusters, or else individuals. A unit drawn twice counts twice.
 *
 * @param units how many there are, G
 * @param squares Σ s·s' over the units' weighted sums s
 * @param design null unless there are strata or emptied units
 */
public record ClusterScoreSums(
        double units, double[][] squares, @Nullable Strata design) implements Serializable {
    /** Receives a unit's summed scores and how many times the unit stands in the sample. */
    @FunctionalInterface
    public interface Tally extends Serializable {
        void add(double[] total, double[] scores, double repeats);
    }

    /** As {@link Tally}, with the unit's stratum. */
    @FunctionalInterface
    interface StratifiedTally extends Serializable {
        void add(double[] total, double[] scores, double repeats, int stratum);
    }

    private record Partial(
            double[] total,
            Map<Long, ScoreSum> clusters,
            @Nullable Strata design) implements Serializable {}

    public static <B> ClusterScoreSums of(WeightedSample<B> rows, Scores<B> scores, int width) {
        Partial all = overUnits(rows, scores, width * width + 1, (sums, score, repeats, stratum) -> {
            addSquare(sums, score, repeats, width);
            sums[width * width] += repeats;
        });
        return new ClusterScoreSums(
                all.total[width * width], Matrices.symmetrize(Matrices.unflatten(all.total, width, width)), all.design);
    }

    /** Adds to the lower triangle of a matrix, which is held row by row. */
    static void addSquare(double[] sums, double[] score, double scale, int width) {
        for (int j = 0; j < width; j++) {
            double scaled = scale * score[j];
            for (int k = 0; k <= j && scaled != 0; k++) {
                sums[j * width + k] += scaled * score[k];
            }
        }
    }

    /** The sandwich's filling, times G/(G − 1), as if there were no strata. */
    public double[][] meat() {
        return Matrices.scaled(units > 1 ? units / (units - 1) : Double.NaN, squares);
    }

    /** Builds a vector of this length from every unit's summed scores. */
    public static <B> double[] tally(WeightedSample<B> rows, Scores<B> scores, int length, Tally tally) {
        return stratified(rows, scores, length, (total, sums, repeats, stratum) -> tally.add(total, sums, repeats));
    }

    static <B> double[] stratified(WeightedSample<B> rows, Scores<B> scores, int length, StratifiedTally tally) {
        return overUnits(rows, scores, length, tally).total;
    }

    private static <B> Partial overUnits(WeightedSample<B> rows, Scores<B> scores, int length, StratifiedTally tally) {
        Partial all = rows.reduce(
                (block, weights) -> partial(block, weights, scores, length, tally), ClusterScoreSums::merge);
        all.clusters().values().forEach(sum -> tally.add(all.total(), sum.dense(), sum.repeats, sum.stratum));
        return all;
    }

    private static <B> Partial partial(B block, Weights weights, Scores<B> scores, int length, StratifiedTally tally) {
        Partial partial = new Partial(new double[length], new HashMap<>(), weights.design());
        long[] clusters = weights.clusters();
        scores.visit(block, (row, score) -> {
            double repeats = weights.repeats()[row];
            if (weights.values()[row] == 0) {
                return;
            }
            double weight = weights.values()[row] / repeats;
            if (clusters == null) {
                tally.add(
                        partial.total(),
                        weight == 1 ? score : Matrices.scaled(weight, score),
                        repeats,
                        weights.stratum(row));
                return;
            }
            partial.clusters()
                    .computeIfAbsent(clusters[row], key -> new ScoreSum(score.length, repeats, weights.stratum(row)))
                    .add(weight, score);
        });
        return partial;
    }

    private static Partial merge(Partial first, Partial second) {
        Matrices.addTo(first.total(), 1, second.total());
        second.clusters()
                .forEach((cluster, sums) -> first.clusters().merge(cluster, sums, (a, b) -> a.add(1, b.dense())));
        return first;
    }

    /** One cluster's summed scores. A long vector, as a factor's dummies make, keeps only what is not 0. */
    private static final class ScoreSum implements Serializable {
        private static final int LONG = 256;

        private final int width;
        private final double repeats;
        private final int stratum;
        private double[] values;
        private int[] places = {};

        ScoreSum(int width, double repeats, int stratum) {
            this.stratum = stratum;
            this.width = width;
            this.repeats = repeats;
            values = new double[width < LONG ? width : 0];
        }

        ScoreSum add(double weight, double[] scores) {
            double[] sums = dense();
            Matrices.addTo(sums, weight, scores);
            if (width >= LONG) {
                places = IntStream.range(0, width).filter(j -> sums[j] != 0).toArray();
                values = Arrays.stream(places).mapToDouble(j -> sums[j]).toArray();
            }
            return this;
        }

        double[] dense() {
            double[] sums = width < LONG ? values : new double[width];
            for (int k = 0; k < places.length; k++) {
                sums[places[k]] = values[k];
            }
            return sums;
        }
    }
}

package dev.flypaper.model.shares;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Sums over the rows of each category, or of each period.
 *
 * @param sums of each column times the weight, as [column][level]
 * @param draws how often the rows' units were drawn
 * @param bases the rows' weights in one draw
 */
record GroupSums(double[] weights, double[][] sums, Range draws, Range bases) implements Serializable {
    /** The least and greatest of a number within each level. */
    record Range(double[] least, double[] most) implements Serializable {
        private static final double SAME = 1 + 1e-9;

        static Range empty(int levels) {
            return new Range(
                    Matrices.filled(levels, Double.POSITIVE_INFINITY),
                    Matrices.filled(levels, Double.NEGATIVE_INFINITY));
        }

        void include(int level, double low, double high) {
            if (low < least[level]) {
                least[level] = low;
            }
            if (high > most[level]) {
                most[level] = high;
            }
        }

        Range merge(Range other) {
            for (int level = 0; level < least.length; level++) {
                include(level, other.least[level], other.most[level]);
            }
            return this;
        }

        boolean constantWithinLevels() {
            return IntStream.range(0, least.length).allMatch(level -> most[level] <= SAME * least[level]);
        }

        boolean constant() {
            return Arrays.stream(most).max().orElseThrow()
                    <= SAME * Arrays.stream(least).min().orElseThrow();
        }
    }

    static GroupSums of(int[] codes, int levels, double[][] columns, Weights weights) {
        GroupSums margin = new GroupSums(
                new double[levels], new double[columns.length][levels], Range.empty(levels), Range.empty(levels));
        double[] values = weights.values();
        for (int i = 0; i < codes.length; i++) {
            double draws = weights.repeats()[i];
            margin.weights[codes[i]] += values[i];
            margin.draws.include(codes[i], draws, draws);
            if (values[i] > 0) {
                double base = values[i] / draws;
                margin.bases.include(codes[i], base, base);
            }
        }
        for (int j = 0; j < columns.length; j++) {
            double[] sums = margin.sums[j];
            double[] column = columns[j];
            for (int i = 0; i < codes.length; i++) {
                sums[codes[i]] += values[i] * column[i];
            }
        }
        return margin;
    }

    GroupSums merge(GroupSums other) {
        return new GroupSums(
                Matrices.plus(weights, 1, other.weights),
                Matrices.plus(sums, other.sums),
                draws.merge(other.draws),
                bases.merge(other.bases));
    }

    /** Zero for a level with no weight. */
    double[] means(int column) {
        double[] means = new double[weights.length];
        Arrays.setAll(means, level -> weights[level] > 0 ? sums[column][level] / weights[level] : 0);
        return means;
    }
}

package dev.flypaper.model.shares;

import dev.flypaper.design.Columns;
import dev.flypaper.design.GroupSums;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Sums over the rows of each category, or of each period.
 *
 * @param draws how often the rows' units were drawn
 * @param bases the rows' weights in one draw
 * @param sampling Σ weight·(sampling weight) of each level, or zeros without sampling weights
 */
record PanelMargin(GroupSums totals, Extent draws, Extent bases, double[] sampling) implements Serializable {
    /** The least and greatest of a number within each level. */
    record Extent(double[] least, double[] most) implements Serializable {
        private static final double SAME = 1 + 1e-9;

        static Extent empty(int levels) {
            return new Extent(
                    Matrices.filled(levels, Double.POSITIVE_INFINITY),
                    Matrices.filled(levels, Double.NEGATIVE_INFINITY));
        }

        void include(int level, double low, double high) {
            least[level] = Math.min(least[level], low);
            most[level] = Math.max(most[level], high);
        }

        Extent merge(Extent other) {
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

    static PanelMargin of(int[] codes, int levels, Columns columns, Weights weights) {
        double[] values = weights.values();
        PanelMargin margin = new PanelMargin(
                GroupSums.of(codes, levels, columns, values),
                Extent.empty(levels),
                Extent.empty(levels),
                new double[levels]);
        for (int i = 0; i < codes.length; i++) {
            double draws = weights.repeats()[i];
            margin.draws.include(codes[i], draws, draws);
            if (values[i] > 0) {
                margin.bases.include(codes[i], values[i] / draws, values[i] / draws);
                margin.sampling[codes[i]] += weights.sampled() ? values[i] * values[i] / draws : 0;
            }
        }
        return margin;
    }

    PanelMargin merge(PanelMargin other) {
        return new PanelMargin(
                totals.merge(other.totals),
                draws.merge(other.draws),
                bases.merge(other.bases),
                Matrices.plus(sampling, 1, other.sampling));
    }

    double[] weights() {
        return totals.weights();
    }

    /** Σw²/Σw of the sampling weights in a level, which is the weight that its mean takes from a sum of squares. */
    double lost(int level) {
        return sampling[level] > 0 ? sampling[level] / weights()[level] : 1;
    }

    double[][] sums() {
        return totals.sums();
    }
}

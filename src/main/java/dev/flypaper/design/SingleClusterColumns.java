package dev.flypaper.design;

import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;

/**
 * The columns of a design that one cluster alone identifies, such as its own dummy. No resampling of clusters can show
 * how uncertain their coefficients are.
 *
 * @param base whether a factor's base level lies in one cluster, so that the constant and all its dummies rest on that
 */
public record SingleClusterColumns(Set<String> names, boolean base) {
    /** For each regressor and each of its columns, from 0 for none, the least and the greatest key among its rows' clusters. */
    private record Extremes(long[][] least, long[][] greatest) implements Serializable {
        Extremes merge(Extremes other) {
            for (int k = 0; k < least.length; k++) {
                for (int column = 0; column < least[k].length; column++) {
                    least[k][column] = Math.min(least[k][column], other.least[k][column]);
                    greatest[k][column] = Math.max(greatest[k][column], other.greatest[k][column]);
                }
            }
            return this;
        }
    }

    /** The rows must be clustered. */
    public static SingleClusterColumns of(Design design, WeightedSample<ModelFrame> rows) {
        Extremes found = rows.reduce(
                (frame, weights) -> extremes(design.matrix(frame), Objects.requireNonNull(weights.clusters())),
                Extremes::merge);
        Set<String> names = new HashSet<>();
        boolean anyBase = false;
        for (int k = 0; k < design.regressors().size(); k++) {
            Regressor regressor = design.regressors().get(k);
            boolean base = regressor.isFactor() && found.least[k][0] == found.greatest[k][0];
            anyBase |= base;
            for (int column = 1; column <= regressor.names().size(); column++) {
                if (base || found.least[k][column] == found.greatest[k][column]) {
                    names.add(regressor.names().get(column - 1));
                }
            }
        }
        return new SingleClusterColumns(names, anyBase);
    }

    private static Extremes extremes(DesignMatrix matrix, long[] clusters) {
        long[][] least = new long[matrix.terms().size()][];
        long[][] greatest = new long[least.length][];
        for (int k = 0; k < least.length; k++) {
            DesignMatrix.Term term = matrix.terms().get(k);
            least[k] = new long[term.width() + 1];
            greatest[k] = least[k].clone();
            Arrays.fill(least[k], Long.MAX_VALUE);
            Arrays.fill(greatest[k], Long.MIN_VALUE);
            for (int row = 0; row < clusters.length; row++) {
                int column = term.value(row) == 0 ? 0 : term.code(row);
                least[k][column] = Math.min(least[k][column], clusters[row]);
                greatest[k][column] = Math.max(greatest[k][column], clusters[row]);
            }
        }
        return new Extremes(least, greatest);
    }
}

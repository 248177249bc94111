package dev.flypaper.design;

import dev.flypaper.numeric.Matrices;
import java.io.Serializable;

/**
 * Weighted sums over the rows of each level of a factor, from which the within transformation takes its means.
 *
 * @param sums as [column][level]
 */
public record GroupSums(double[] weights, double[][] sums) implements Serializable {

    public static GroupSums of(int[] codes, int levels, Columns columns, double[] weights) {
        double[][] sums = new double[columns.between(0, 0).length][levels];
        columns.forEachRun((run, from) -> {
            for (int j = 0; j < run.length; j++) {
                for (int i = 0; i < run[j].length; i++) {
                    sums[j][codes[from + i]] += weights[from + i] * run[j][i];
                }
            }
        });
        return new GroupSums(totals(codes, levels, weights), sums);
    }

    /** Each level's sum of the values. */
    public static double[] totals(int[] codes, int levels, double[] values) {
        double[] totals = new double[levels];
        for (int i = 0; i < codes.length; i++) {
            totals[codes[i]] += values[i];
        }
        return totals;
    }

    public GroupSums merge(GroupSums other) {
        return new GroupSums(Matrices.plus(weights, 1, other.weights), Matrices.plus(sums, other.sums));
    }

    /** As [column][level], with 0 for a level that has no weight. */
    public double[][] means() {
        double[][] means = new double[sums.length][weights.length];
        for (int j = 0; j < sums.length; j++) {
            for (int level = 0; level < weights.length; level++) {
                means[j][level] = weights[level] > 0 ? sums[j][level] / weights[level] : 0;
            }
        }
        return means;
    }

    /** The columns less an effect of each row's level. The effects are given as [column][level]. */
    public static Columns subtract(Columns columns, int[] codes, double[][] effects) {
        return columns.map((run, from) -> {
            for (int j = 0; j < run.length; j++) {
                for (int i = 0; i < run[j].length; i++) {
                    run[j][i] -= effects[j][codes[from + i]];
                }
            }
            return run;
        });
    }
}

package dev.flypaper.model.shares;

import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.DisjointSets;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.lang3.ArrayUtils;

/** The category, period and weight of each row that has weight: a sparse matrix W, by category and period. */
record PanelIncidence(int[] categories, int[] periods, double[] weights) implements Serializable {
    static final PanelIncidence NONE = new PanelIncidence(new int[0], new int[0], new double[0]);

    static PanelIncidence of(Panel panel, double[] weights) {
        int[] categories = new int[weights.length];
        int[] periods = new int[weights.length];
        double[] kept = new double[weights.length];
        int count = 0;
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] > 0) {
                categories[count] = panel.categories()[i];
                periods[count] = panel.periods()[i];
                kept[count++] = weights[i];
            }
        }
        return new PanelIncidence(
                Arrays.copyOf(categories, count), Arrays.copyOf(periods, count), Arrays.copyOf(kept, count));
    }

    PanelIncidence merge(PanelIncidence other) {
        return new PanelIncidence(
                ArrayUtils.addAll(categories, other.categories),
                ArrayUtils.addAll(periods, other.periods),
                Concat.join(weights, other.weights));
    }

    PanelIncidence transposed() {
        return new PanelIncidence(periods, categories, weights);
    }

    /** W times a number for each period, for this many categories. */
    double[] times(double[] byPeriod, int count) {
        double[] product = new double[count];
        for (int i = 0; i < weights.length; i++) {
            product[categories[i]] += weights[i] * byPeriod[periods[i]];
        }
        return product;
    }

    /** Marks one period in each set of periods that shared categories connect, and every period with no cell. */
    boolean[] anchors(int categoryCount, int periodCount) {
        int[] parents = DisjointSets.separate(periodCount);
        int[] seen = new int[categoryCount];
        Arrays.fill(seen, -1);
        for (int i = 0; i < weights.length; i++) {
            if (seen[categories[i]] >= 0) {
                DisjointSets.merge(parents, periods[i], seen[categories[i]]);
            }
            seen[categories[i]] = periods[i];
        }
        boolean[] anchors = new boolean[periodCount];
        for (int t = 0; t < periodCount; t++) {
            anchors[t] = parents[t] == t;
        }
        return anchors;
    }

    /**
     * Σ_ij a_i·b_j·(Σ_t c_t·W_it·W_jt)², over categories i and j and periods t. It also equals
     * Σ_ts c_t·c_s·(Σ_i a_i·W_it·W_is)(Σ_j b_j·W_jt·W_js), so it runs along whichever side is cheaper.
     */
    double overlap(double[] a, double[] b, double[] c) {
        int[][] byCategory = members(categories, a.length);
        int[][] byPeriod = members(periods, c.length);
        return pairs(byPeriod) <= pairs(byCategory)
                ? overlap(byCategory, byPeriod, new double[][] {a, b}, new double[][] {c, c})
                : transposed().overlap(byPeriod, byCategory, new double[][] {c, c}, new double[][] {a, b});
    }

    /** Holds one category's overlaps with the others at a time. */
    private double overlap(int[][] byCategory, int[][] byPeriod, double[][] outer, double[][] inner) {
        double[] first = new double[byCategory.length];
        double[] second = new double[byCategory.length];
        int[] metBy = new int[byCategory.length];
        int[] met = new int[byCategory.length];
        double sum = 0;
        for (int i = 0; i < byCategory.length; i++) {
            int count = 0;
            for (int cell : byCategory[i]) {
                double firstScale = inner[0][periods[cell]] * weights[cell];
                double secondScale = inner[1][periods[cell]] * weights[cell];
                for (int other : byPeriod[periods[cell]]) {
                    int j = categories[other];
                    if (metBy[j] != i + 1) {
                        metBy[j] = i + 1;
                        met[count++] = j;
                        first[j] = 0;
                        second[j] = 0;
                    }
                    first[j] += firstScale * weights[other];
                    second[j] += secondScale * weights[other];
                }
            }
            for (int k = 0; k < count; k++) {
                sum += outer[0][i] * outer[1][met[k]] * first[met[k]] * second[met[k]];
            }
        }
        return sum;
    }

    /** The cells of each level. */
    private static int[][] members(int[] codes, int levels) {
        int[] counts = new int[levels];
        for (int code : codes) {
            counts[code]++;
        }
        int[][] members = new int[levels][];
        Arrays.setAll(members, level -> new int[counts[level]]);
        for (int cell = 0; cell < codes.length; cell++) {
            members[codes[cell]][--counts[codes[cell]]] = cell;
        }
        return members;
    }

    private static double pairs(int[][] members) {
        return Arrays.stream(members)
                .mapToDouble(cells -> (double) cells.length * cells.length)
                .sum();
    }
}

package dev.flypaper.inference;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Leverage;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import dev.flypaper.sample.Weights;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** How many units a term rests on: 1/ΣL², where L is a unit's share of its partial leverage (MacKinnon, Nielsen and Webb 2023). */
public final class EffectiveUnits {
    /** Below this, no resampling can work. The study in docs/validation.md settles this and {@link #few}. */
    public static final double LEAST = 2.5;

    /** Terms are taken this many at a time, since every cluster holds a sum for each. */
    private static final int AT_ONCE = 200;

    private EffectiveUnits() {}

    /** Below this, a bootstrap test rejects a true null too often. A large cluster's errors weigh more than its leverage shows. */
    public static int few(boolean clustered) {
        return clustered ? 20 : 15;
    }

    private record Sums(double[] plain, double[] squares, Map<Long, double[]> clusters) implements Serializable {
        void add(double[] leverages, double repeats) {
            for (int t = 0; t < leverages.length; t++) {
                plain[t] += leverages[t];
                squares[t] += leverages[t] * leverages[t] / repeats;
            }
        }

        Sums merge(Sums other) {
            other.clusters.forEach((cluster, sums) -> clusters.merge(cluster, sums, (a, b) -> Matrices.plus(a, 1, b)));
            return new Sums(Matrices.plus(plain, 1, other.plain), Matrices.plus(squares, 1, other.squares), clusters);
        }
    }

    /** For each row of influence, in the full sample. */
    static <B> double[] of(WeightedSample<B> rows, Leverage<B> leverage, double[][] influence) {
        double[] units = new double[influence.length];
        for (int from = 0; from < units.length; from += AT_ONCE) {
            double[][] some = Arrays.copyOfRange(influence, from, Math.min(units.length, from + AT_ONCE));
            Scores<B> values = leverage.on(some);
            int count = some.length;
            Sums sums = rows.reduce((block, weights) -> sums(block, weights, values, count), Sums::merge);
            sums.clusters.values().forEach(each -> sums.add(each, 1));
            for (int t = 0; t < count; t++) {
                units[from + t] = sums.plain[t] * sums.plain[t] / sums.squares[t];
            }
        }
        return units;
    }

    private static <B> Sums sums(B block, Weights weights, Scores<B> values, int count) {
        Sums sums = new Sums(new double[count], new double[count], new HashMap<>());
        long[] clusters = weights.clusters();
        double[] pending = new double[count];
        int[] last = {0};
        values.visit(block, (row, leverages) -> {
            if (clusters == null && row != last[0]) {
                sums.add(pending, weights.repeats()[last[0]]);
                Arrays.fill(pending, 0);
            }
            last[0] = row;
            Matrices.addTo(
                    clusters == null
                            ? pending
                            : sums.clusters.computeIfAbsent(clusters[row], absent -> new double[count]),
                    weights.values()[row],
                    leverages);
        });
        sums.add(pending, weights.repeats()[last[0]]);
        return sums;
    }
}

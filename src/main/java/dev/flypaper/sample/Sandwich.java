package dev.flypaper.sample;

import dev.flypaper.numeric.Matrices;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The covariance of the total of some scores under the sampling design: Σ n/(n − 1)·Σ (s − s̄)(s − s̄)' over strata and
 * their n units, as in R's survey package (Lumley 2004).
 *
 * @param degrees the units with rows, less the strata
 * @param design null unless there are strata or emptied units
 */
public record Sandwich(
        double[][] meat, double degrees, @Nullable Strata design) {
    public static <B> Sandwich of(WeightedSample<B> rows, Scores<B> scores, int width) {
        ClusterScoreSums plain = ClusterScoreSums.of(rows, scores, width);
        Strata design = plain.design();
        if (design == null) {
            return new Sandwich(plain.meat(), plain.units() - 1, null);
        }
        double[] total = centred(
                rows,
                scores,
                width,
                design,
                width * width,
                (sums, score, repeats, stratum) ->
                        ClusterScoreSums.addSquare(sums, score, repeats * design.inflation(stratum), width));
        return new Sandwich(
                Matrices.symmetrize(Matrices.unflatten(total, width, width)),
                Math.max(1, plain.units() - design.count()),
                design);
    }

    /** As {@link ClusterScoreSums#tally}, with each unit's scores centred in its stratum, and with the emptied units. */
    public <B> double[] tally(WeightedSample<B> rows, Scores<B> scores, int length, ClusterScoreSums.Tally tally) {
        return design == null
                ? ClusterScoreSums.tally(rows, scores, length, tally)
                : centred(
                        rows,
                        scores,
                        meat.length,
                        design,
                        length,
                        (total, score, repeats, stratum) -> tally.add(total, score, repeats));
    }

    /** The only unit of a stratum is centred on the mean of all, which is 0. */
    private static <B> double[] centred(
            WeightedSample<B> rows,
            Scores<B> scores,
            int width,
            Strata design,
            int length,
            ClusterScoreSums.StratifiedTally tally) {
        double[] sums = ClusterScoreSums.stratified(
                rows, scores, design.count() * (width + 1), (total, score, repeats, stratum) -> {
                    for (int j = 0; j <= width; j++) {
                        total[stratum * (width + 1) + j] += repeats * (j < width ? score[j] : 1);
                    }
                });
        double[][] means = Matrices.unflatten(sums, design.count(), width + 1);
        for (int stratum = 0; stratum < means.length; stratum++) {
            double units = means[stratum][width] + design.emptied()[stratum];
            means[stratum] = Matrices.scaled(
                    design.units()[stratum] > 1 && units > 0 ? 1 / units : 0, Arrays.copyOf(means[stratum], width));
        }
        double[] total = ClusterScoreSums.stratified(
                rows,
                scores,
                length,
                (into, score, repeats, stratum) -> tally.add(
                        into, Matrices.plus(Arrays.copyOf(score, width), -1, means[stratum]), repeats, stratum));
        for (int stratum = 0; stratum < means.length; stratum++) {
            tally.add(total, Matrices.scaled(-1, means[stratum]), design.emptied()[stratum], stratum);
        }
        return total;
    }
}

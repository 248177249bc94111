package dev.flypaper.design;

import dev.flypaper.numeric.DisjointSets;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.numeric.SymmetricEigen;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Counts the dummies of absorbed effects that are combinations of others. */
final class AbsorbedRank {
    private static final int MOST_DRAWN = 256;

    private AbsorbedRank() {}

    /** Two sets have one such dummy for each group of levels that rows connect (Abowd, Creecy and Kramarz 2002). */
    static int components(Absorption two, WeightedSample<ModelFrame> rows) {
        int[] parents = rows.reduce(
                (frame, weights) -> {
                    int[][] codes = two.codes(frame);
                    return join(DisjointSets.separate(two.levels()), codes[0], codes[1]);
                },
                (first, second) -> join(first, IntStream.range(0, second.length).toArray(), second));
        return (int) IntStream.range(0, parents.length)
                .filter(level -> parents[level] == level)
                .count();
    }

    private static int[] join(int[] parents, int[] first, int[] second) {
        for (int i = 0; i < first.length; i++) {
            DisjointSets.merge(parents, first[i], second[i]);
        }
        return parents;
    }

    /**
     * Among the third set and those after it, as with age, period and cohort. Random effects less those that are recovered
     * from their fitted values add to 0 on every row, and enough of them span all the effects that do.
     */
    static int redundantBeyondTwo(Absorption sets, WeightedSample<ModelFrame> rows) {
        int first = sets.keys()[0].length + sets.keys()[1].length;
        int found = 0;
        for (int drawn = 8; drawn <= MOST_DRAWN && (drawn == 8 || found == drawn / 2); drawn *= 2) {
            RandomStream random = new RandomStream(drawn);
            double[][] effects = new double[drawn][sets.levels()];
            Arrays.stream(effects).forEach(each -> Arrays.setAll(each, level -> level < first ? 0 : random.normal()));
            double[][] recovered = AbsorbedEffects.of(
                            sets,
                            rows.map((frame, weights) -> {
                                int[][] codes = sets.codes(frame);
                                double[][] columns = Arrays.stream(effects)
                                        .map(each -> AbsorbedEffects.fitted(each, codes))
                                        .toArray(double[][]::new);
                                return new AbsorbedEffects.Coded(
                                        new DesignMatrix(frame.size(), List.of()).with(columns), codes);
                            }),
                            AbsorbedEffects.EXACT)
                    .effects();
            double[][] gaps = new double[drawn][];
            Arrays.setAll(
                    gaps, k -> Arrays.copyOfRange(Matrices.plus(effects[k], -1, recovered[k]), first, sets.levels()));
            found = (int) Arrays.stream(SymmetricEigen.of(Matrices.times(gaps, Matrices.transpose(gaps)))
                            .values())
                    .filter(value -> value > 1e-8)
                    .count();
        }
        return found;
    }
}

package dev.flypaper.model.ordered;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.Schema;
import dev.flypaper.sample.WeightedSample;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds the levels of factors whose rows all have the lowest outcome, or all the highest. Their dummies would be infinite. */
final class PerfectLevels {
    private PerfectLevels() {}

    /** None if leaving them out would lose a level of the outcome, which is separation of another kind. */
    static List<ModelFrame.Level> among(
            List<String> factors, OutcomeLevels outcome, Schema schema, WeightedSample<ModelFrame> rows) {
        for (String factor : factors) {
            int count = schema.levels(factor).size();
            // For each level, its rows with the lowest outcome, with one between, and with the highest.
            double[][] totals = rows.reduce(
                    (frame, weights) -> {
                        double[][] sums = new double[count][3];
                        int[] levels = outcome.in(frame);
                        int[] codes = frame.codes(factor);
                        for (int i = 0; i < codes.length; i++) {
                            sums[codes[i]][levels[i] == 0 ? 0 : levels[i] < outcome.count() - 1 ? 1 : 2]++;
                        }
                        return sums;
                    },
                    Matrices::plus);
            IntPredicate perfect = code -> totals[code][1] == 0 && totals[code][0] * totals[code][2] == 0;
            boolean endsRemain = IntStream.of(0, 2)
                    .allMatch(end ->
                            IntStream.range(0, count).anyMatch(code -> !perfect.test(code) && totals[code][end] > 0));
            List<ModelFrame.Level> found = IntStream.range(0, count)
                    .filter(perfect)
                    .mapToObj(code -> new ModelFrame.Level(factor, code))
                    .toList();
            if (endsRemain && !found.isEmpty()) {
                return found;
            }
        }
        return List.of();
    }
}

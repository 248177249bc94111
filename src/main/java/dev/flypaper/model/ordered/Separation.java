package dev.flypaper.model.ordered;

import dev.flypaper.api.InputException;
import dev.flypaper.design.Regressors;
import dev.flypaper.message.MessageText;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Names the regressors that leave an ordered probit with no maximum. */
final class Separation {
    private Separation() {}

    /** A column separates when no level's values reach past the next level's. That can be seen without a fit. */
    static void refuseSingleColumn(LatentIndex index, WeightedSample<ModelFrame> rows, Set<String> fixed) {
        int levels = index.levels().count();
        if (index.levels().cuts().stream().anyMatch(fixed::contains)) {
            return;
        }
        double[][] tops = rows.reduce((frame, weights) -> extremes(index, frame, weights.values()), (first, second) -> {
            for (int j = 0; j < first.length; j++) {
                for (int k = 0; k < first[j].length; k++) {
                    first[j][k] = Math.max(first[j][k], second[j][k]);
                }
            }
            return first;
        });
        for (int j = 0; j < tops.length; j++) {
            double[] top = tops[j];
            boolean rising = IntStream.range(1, levels).allMatch(k -> top[k - 1] <= -top[levels + k]);
            boolean falling = IntStream.range(1, levels).allMatch(k -> top[k] <= -top[levels + k - 1]);
            if ((rising || falling) && !fixed.contains(index.names().get(j))) {
                throw new InputException(
                        "The estimates do not exist: "
                                + describe(index, List.of(index.names().get(j)))
                                + ", so its slope would be infinite. Remove it, leave out the rows that it predicts, or merge levels.");
            }
        }
    }

    /** For each column, its largest value in each level, and then its negative's. */
    private static double[][] extremes(LatentIndex index, ModelFrame frame, double[] weights) {
        int count = index.levels().count();
        int[] levels = index.levels().in(frame);
        return Arrays.stream(frame.design(index.regressors()))
                .map(column -> {
                    double[] tops = Matrices.filled(2 * count, Double.NEGATIVE_INFINITY);
                    for (int i = 0; i < levels.length; i++) {
                        if (weights[i] > 0) {
                            tops[levels[i]] = Math.max(tops[levels[i]], column[i]);
                            tops[count + levels[i]] = Math.max(tops[count + levels[i]], -column[i]);
                        }
                    }
                    return tops;
                })
                .toArray(double[][]::new);
    }

    /** Names a column that these weights make constant or collinear. */
    static Optional<String> collinearity(WeightedSample<OrderedBlock> rows, Whitening whitening, List<String> names) {
        QrFactor triangle = rows.reduce(
                (block, weights) -> block.overRuns(
                        block.sort(weights.values()),
                        (columns, sorted) -> QrFactor.of(whitening.restore(columns), sorted),
                        QrFactor::merge),
                QrFactor::merge);
        return Regressors.dependence(triangle, names);
    }

    /** Names the columns that carry a direction of the parameters in which the likelihood never stops rising. */
    static Optional<String> along(LatentIndex index, Whitening whitening, double[] direction) {
        double[] sizes = new double[index.slopes()];
        Arrays.setAll(sizes, j -> Math.abs(direction[j]) * whitening.deviation(j));
        double largest = Arrays.stream(sizes).max().orElse(0);
        List<String> names = IntStream.range(0, sizes.length)
                .filter(j -> sizes[j] > 0.05 * largest)
                .mapToObj(index.names()::get)
                .toList();
        return names.isEmpty() ? Optional.empty() : Optional.of(describe(index, names));
    }

    private static String describe(LatentIndex index, List<String> names) {
        List<String> quoted = names.stream().map(name -> "'" + name + "'").toList();
        return "separation: " + MessageText.list(quoted) + (names.size() == 1 ? " predicts '" : " together predict '")
                + index.levels().outcome() + "' perfectly on some rows";
    }
}

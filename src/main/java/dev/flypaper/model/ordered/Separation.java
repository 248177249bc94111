package dev.flypaper.model.ordered;

import dev.flypaper.api.InputException;
import dev.flypaper.design.Collinearity;
import dev.flypaper.design.Design;
import dev.flypaper.design.Whitening;
import dev.flypaper.message.MessageText;
import dev.flypaper.model.likelihood.Diagnosis;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.QrFactor;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.sample.WeightedSample;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Names what leaves an ordered model with no maximum: a lost level, collinearity, or separation (Albert and Anderson 1984).
 *
 * @param design all the columns of a block, which include any instruments
 * @param endogenous the regressor that they instrument, if any, and in {@code map} how that model reduces to a plain one
 */
record Separation(
        LatentIndex index,
        Whitening indexWhitening,
        Design design,
        Whitening whitening,
        @Nullable String endogenous,
        @Nullable ControlFunctionReduction map)
        implements Diagnosis<OrderedBlock> {

    @Override
    public Optional<String> screen(WeightedSample<OrderedBlock> rows) {
        return index.levels().lost(rows);
    }

    @Override
    public Optional<String> explain(WeightedSample<OrderedBlock> rows, double[] point, double[] direction) {
        QrFactor qr = rows.reduce(
                (block, weights) -> block.overRuns(
                        block.sort(weights.values()),
                        (columns, sorted) -> QrFactor.of(whitening.restore(columns), sorted),
                        QrFactor::merge),
                QrFactor::merge);
        return Collinearity.among(qr, design.names())
                .or(() -> ofControl(point, direction))
                .or(() -> along(direction));
    }

    @Override
    public double[] settle(WeightedSample<OrderedBlock> rows, double[] parameters) {
        return index.levels().settleCuts(rows, parameters, index.slopes());
    }

    /** When the control function's slope runs away, either the index runs with it or the instruments have lost their force. */
    private Optional<String> ofControl(double[] point, double[] direction) {
        double length = Math.sqrt(Matrices.dot(direction, direction));
        if (map == null || Math.abs(direction[index.size()]) <= 0.05 * length) {
            return Optional.empty();
        }
        double[] ofIndex = Matrices.times(direction, map.jacobian(point));
        return Optional.of(
                Math.sqrt(Matrices.dot(ofIndex, ofIndex)) > 0.05 * length
                        ? "error:rho has reached " + (point[index.size()] > 0 ? "1" : "-1")
                                + ": the regressors and the first-stage residual of '" + endogenous
                                + "' together predict '" + index.levels().outcome() + "' perfectly"
                        : "the instruments do not identify the slope of '" + endogenous + "'");
    }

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
            if ((rising || falling) && !fixed.contains(index.design().names().get(j))) {
                throw new InputException(
                        "The estimates do not exist: "
                                + describe(index, List.of(index.design().names().get(j)))
                                + ", so its slope would be infinite. Remove it, leave out the rows that it predicts, or merge levels.");
            }
        }
    }

    /** For each column, its largest value in each level, and then its negative's. */
    private static double[][] extremes(LatentIndex index, ModelFrame frame, double[] weights) {
        int count = index.levels().count();
        int[] levels = index.levels().in(frame);
        double[][] tops = new double[index.slopes()][];
        Arrays.setAll(tops, j -> Matrices.filled(2 * count, Double.NEGATIVE_INFINITY));
        index.design().matrix(frame).forEachRow((row, i) -> {
            for (int j = 0; j < row.length && weights[i] > 0; j++) {
                tops[j][levels[i]] = Math.max(tops[j][levels[i]], row[j]);
                tops[j][count + levels[i]] = Math.max(tops[j][count + levels[i]], -row[j]);
            }
        });
        return tops;
    }

    /** Names the columns that carry a direction in which the likelihood never stops rising. */
    private Optional<String> along(double[] direction) {
        double[] slopes = Matrices.times(index.basis(indexWhitening, index.size()), direction);
        double[][] columns = Matrices.transpose(indexWhitening.factor());
        double[] sizes = new double[index.slopes()];
        // Below the constant's row, a column of the factor has the length of the regressor's standard deviation.
        Arrays.stream(columns).forEach(column -> column[0] = 0);
        Arrays.setAll(sizes, j -> Math.abs(slopes[j]) * Math.sqrt(Matrices.dot(columns[j + 1], columns[j + 1])));
        double largest = Arrays.stream(sizes).max().orElse(0);
        List<String> names = IntStream.range(0, sizes.length)
                .filter(j -> sizes[j] > 0.05 * largest)
                .mapToObj(index.design().names()::get)
                .toList();
        return names.isEmpty() ? Optional.empty() : Optional.of(describe(index, names));
    }

    private static String describe(LatentIndex index, List<String> names) {
        List<String> quoted = names.stream().map(name -> "'" + name + "'").toList();
        return "separation: " + MessageText.list(quoted) + (names.size() == 1 ? " predicts '" : " together predict '")
                + index.levels().outcome() + "' perfectly on some rows";
    }
}

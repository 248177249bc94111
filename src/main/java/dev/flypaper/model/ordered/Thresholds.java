package dev.flypaper.model.ordered;

import dev.flypaper.design.Design;
import dev.flypaper.design.DesignMatrix;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.IntervalProbability;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The equation P(y ≤ j) = F((cut_j − x'b − v'b_j)/exp(z'g)), in the user's units. After the index's own parameters come the b_j,
 * threshold by threshold, and then g.
 *
 * @param nonparallel v
 * @param scale z
 */
record Thresholds(LatentIndex index, Design nonparallel, Design scale) implements Serializable {
    /** Whether it is the index alone. */
    boolean isPlain() {
        return nonparallel.width() + scale.width() == 0;
    }

    boolean hasScale() {
        return scale.width() > 0;
    }

    int count() {
        return index.levels().count() - 1;
    }

    /** Where a threshold's b_j begins among the parameters. */
    int slopesAt(int threshold) {
        return index.size() + threshold * nonparallel.width();
    }

    int scaleAt() {
        return slopesAt(count());
    }

    int size() {
        return scaleAt() + scale.width();
    }

    List<String> parameters() {
        Stream<String> slopes = index.levels().cuts().stream()
                .flatMap(cut -> nonparallel.names().stream().map(name -> name + cut.substring(cut.indexOf(':'))));
        return Concat.join(index.parameters(), slopes.toList(), Concat.prefixed("scale:", scale.names()));
    }

    /** Of x, v and z. */
    Design design() {
        return index.design().then(nonparallel).then(scale);
    }

    double[] cuts(double[] parameters) {
        return Arrays.copyOfRange(parameters, index.slopes(), index.size());
    }

    /** On the {@link #design}: those of the index, or of each threshold's own, and then any of z'g. */
    double[][] coefficients(double[] parameters) {
        int own = nonparallel.width();
        int indices = own > 0 ? count() : 1;
        double[][] coefficients = new double[indices + (hasScale() ? 1 : 0)][index.slopes() + own + scale.width()];
        for (int j = 0; j < indices; j++) {
            System.arraycopy(parameters, 0, coefficients[j], 0, index.slopes());
            System.arraycopy(parameters, slopesAt(j), coefficients[j], index.slopes(), own);
        }
        System.arraycopy(
                parameters, scaleAt(), coefficients[coefficients.length - 1], index.slopes() + own, scale.width());
        return coefficients;
    }

    /** Of the products of those coefficients with some rows, the one that a threshold is compared with. */
    double[] indexAt(int threshold, double[][] indices) {
        return indices[nonparallel.width() > 0 ? threshold : 0];
    }

    /** exp(−z'g) on each row, from the same products. */
    double[] precisions(double[][] indices) {
        return hasScale()
                ? Arrays.stream(indices[indices.length - 1])
                        .map(log -> Math.exp(-log))
                        .toArray()
                : Matrices.filled(indices[0].length, 1);
    }

    double[][] indices(ModelFrame frame, double[] parameters) {
        DesignMatrix matrix = design().matrix(frame);
        return Arrays.stream(coefficients(parameters))
                .map(each -> matrix.times(each, 0))
                .toArray(double[][]::new);
    }

    /** The frame with an outcome drawn for each row, whose index has this offset. */
    ModelFrame draw(ModelFrame frame, double[] parameters, double[] offset, RandomStream random) {
        double[][] indices = indices(frame, parameters);
        double[] precisions = precisions(indices);
        int[] drawn = new int[frame.size()];
        for (int i = 0; i < drawn.length; i++) {
            double error = index.link().draw(random) / precisions[i];
            while (drawn[i] < count()
                    && indexAt(drawn[i], indices)[i] + offset[i] + error > parameters[index.slopes() + drawn[i]]) {
                drawn[i]++;
            }
        }
        return frame.withLabels(index.levels().outcome(), index.levels().names(), drawn);
    }

    /** Each row's index, which has this offset and leaves out any nonparallel slopes, and its probability of each level. */
    Map<String, double[]> predict(ModelFrame frame, double[] parameters, double[] offset) {
        double[][] indices = indices(frame, parameters);
        double[] precisions = precisions(indices);
        double[] cuts = cuts(parameters);
        BiFunction<Integer, Integer, Double> bound = (threshold, row) -> threshold < 0
                ? Double.NEGATIVE_INFINITY
                : threshold == count()
                        ? Double.POSITIVE_INFINITY
                        : (cuts[threshold] - indexAt(threshold, indices)[row] - offset[row]) * precisions[row];
        Map<String, double[]> terms = new LinkedHashMap<>();
        terms.put("index", Matrices.plus(index.design().matrix(frame).times(parameters, 0), 1, offset));
        IntervalProbability interval = index.link().interval();
        for (int j = 0; j <= count(); j++) {
            int level = j;
            terms.put(
                    "probability:" + index.levels().names().get(level),
                    IntStream.range(0, frame.size())
                            .mapToDouble(row ->
                                    Math.exp(interval.set(bound.apply(level - 1, row), bound.apply(level, row))
                                            .logProbability()))
                            .toArray());
        }
        return terms;
    }
}

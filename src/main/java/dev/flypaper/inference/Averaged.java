package dev.flypaper.inference;

import dev.flypaper.model.Linearization;
import dev.flypaper.numeric.Concat;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A model's block, with the columns whose means the job's formulas use. Those means are terms, between the model's and the derived ones.
 */
public record Averaged<B>(B block, double[][] columns) implements Serializable {
    /** A fit's values with the means after the model's terms, in place of anything that follows those. */
    public static <B> double[] withMeans(double[] values, int terms, WeightedSample<Averaged<B>> rows, int count) {
        return Concat.join(Arrays.copyOf(values, terms), count == 0 ? new double[0] : means(rows));
    }

    private static <B> double[] means(WeightedSample<Averaged<B>> rows) {
        double[] sums = rows.sum((part, weights) -> Concat.join(
                Matrices.times(part.columns(), weights.values()), new double[] {Matrices.sum(weights.values())}));
        return Matrices.scaled(1 / sums[sums.length - 1], Arrays.copyOf(sums, sums.length - 1));
    }

    /** Adds the means to the terms. Fixed rows are the same in every replicate, so their means have no error. */
    public static <B> Linearization<Averaged<B>> extend(
            Linearization<B> model, WeightedSample<Averaged<B>> rows, int count, boolean fixed) {
        Linearization<Averaged<B>> own = model.on(Averaged::block);
        if (count == 0 || fixed) {
            return own.withRows(all -> Concat.join(all, new double[count][all[0].length]));
        }
        double[] means = means(rows);
        double weight = rows.totalWeight();
        double[] variances = rows.sum((part, weights) -> IntStream.range(0, count)
                .mapToDouble(j -> {
                    double[] gaps =
                            Matrices.plus(part.columns()[j], -means[j], Matrices.filled(part.columns()[j].length, 1));
                    return Matrices.dot(weights.values(), Matrices.product(gaps, gaps)) / (weight * weight);
                })
                .toArray());
        int size = own.covariance().length;
        double[][] covariance = Matrices.padded(own.covariance(), size + count, size + count);
        IntStream.range(0, count).forEach(j -> covariance[size + j][size + j] = variances[j]);
        Scores<Averaged<B>> leading = own.scores();
        Scores<Averaged<B>> scores = (part, sink) -> leading.visit(
                part,
                (row, values) -> sink.accept(
                        row,
                        Concat.join(
                                values,
                                IntStream.range(0, count)
                                        .mapToDouble(j -> (part.columns()[j][row] - means[j]) / weight)
                                        .toArray())));
        return new Linearization<>(
                widened(own.jacobian(), count),
                covariance,
                widened(own.influence(), count),
                scores,
                own.leverage().thenEven(own.influence()[0].length, Matrices.scaled(1 / weight, variances)));
    }

    /** With a coordinate and a row for each mean. */
    private static double[][] widened(double[][] rows, int count) {
        double[][] widened = Matrices.padded(rows, rows.length + count, rows[0].length + count);
        IntStream.range(0, count).forEach(j -> widened[rows.length + j][rows[0].length + j] = 1);
        return widened;
    }
}

package dev.flypaper.design;

import dev.flypaper.numeric.QrFactor;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The columns of a sample that are combinations of earlier ones. Each gets a row of its own that holds its coefficient
 * at 0. That changes no fitted value, and leaves a factor from which every identified coefficient follows as usual.
 *
 * @param aliases for each such column, the earlier ones that it is made of
 */
public record Aliasing(QrFactor factor, SortedMap<Integer, List<Integer>> aliases) implements Serializable {
    /** A column takes part in a combination if it supplies more than this share of its length. */
    private static final double PART = 1e-6;

    /** Among the first columns of a factor. */
    public static Aliasing of(QrFactor sample, int count) {
        return of(sample, IntStream.range(0, count).mapToDouble(sample::length).toArray());
    }

    /** Among as many columns as there are lengths, beside each of which a remainder is judged to be rounding. */
    public static Aliasing of(QrFactor sample, double[] lengths) {
        QrFactor factor = sample;
        SortedMap<Integer, List<Integer>> aliases = new TreeMap<>();
        for (int j = 0; j < lengths.length; j++) {
            if (!(factor.rows()[j][j] > QrFactor.DEPENDENT * lengths[j])) {
                double[] coefficients = factor.regress(j, j);
                double least = PART * lengths[j];
                aliases.put(
                        j,
                        IntStream.range(0, j)
                                .filter(k -> Math.abs(coefficients[k]) * lengths[k] > least)
                                .boxed()
                                .toList());
                factor = factor.plusRow(j, lengths[j] > 0 ? lengths[j] : 1);
            }
        }
        return new Aliasing(factor, aliases);
    }

    /** The columns whose coefficients the sample does not identify. */
    public BitSet unidentified() {
        BitSet columns = new BitSet();
        aliases.forEach((column, parts) -> {
            columns.set(column);
            parts.forEach(columns::set);
        });
        return columns;
    }

    /** The coefficients, with NaN for those that are not identified. */
    public static double[] masked(double[] coefficients, BitSet unidentified) {
        double[] masked = coefficients.clone();
        unidentified.stream().filter(j -> j < masked.length).forEach(j -> masked[j] = Double.NaN);
        return masked;
    }

    /** Σ weight·coefficient, to which a coefficient without weight adds nothing, even if it is not identified. */
    public static double combine(double[] weights, double[] coefficients) {
        double sum = 0;
        for (int j = 0; j < weights.length; j++) {
            sum += weights[j] == 0 ? 0 : weights[j] * coefficients[j];
        }
        return sum;
    }
}

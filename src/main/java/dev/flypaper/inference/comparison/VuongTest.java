package dev.flypaper.inference.comparison;

import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.Normal;
import dev.flypaper.sample.ClusterScoreSums;
import dev.flypaper.sample.Scores;
import dev.flypaper.sample.WeightedSample;
import java.io.Serializable;
import java.util.stream.IntStream;

/** Vuong's (1989) test that two models are equally close to the truth. It is not valid for nested models. */
public record VuongTest(double statistic, double pValue) implements Serializable {
    public static final VuongTest NONE = new VuongTest(Double.NaN, Double.NaN);

    /** Units' differences that vary by less than this are rounding, as between a form and its written twin. */
    private static final double SAME = 1e-6;

    /**
     * Tests the best model against another.
     *
     * @param differences for each row, the best model's log-density less the other's
     * @param penalties the best model's less the other's
     */
    public static VuongTest of(WeightedSample<double[]> differences, double penalties) {
        Scores<double[]> scores = (block, sink) ->
                IntStream.range(0, block.length).forEach(row -> sink.accept(row, new double[] {block[row]}));
        double[] sums = ClusterScoreSums.tally(
                differences,
                scores,
                3,
                (total, d, repeats) -> Matrices.addTo(total, repeats, new double[] {1, d[0], d[0] * d[0]}));
        double deviation = Math.sqrt((sums[2] - sums[1] * sums[1] / sums[0]) / (sums[0] - 1));
        double statistic = (sums[1] - penalties) / (Math.sqrt(sums[0]) * deviation);
        return deviation > SAME ? new VuongTest(statistic, 2 * Normal.upperTail(Math.abs(statistic))) : NONE;
    }
}

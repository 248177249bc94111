package dev.flypaper.inference.intervals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.inference.AnalyticErrors;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.model.Linearization;
import dev.flypaper.model.Samples;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.WeightedSample;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class IntervalsTest {
    /** Expected values are boot.ci's, on the draws and influence values that reference/intervals.R makes. */
    @ParameterizedTest
    @CsvFileSource(resources = "/reference/intervals.csv", numLinesToSkip = 1)
    void agreeWithR(int replicates, double level, IntervalType method, double low, double high) {
        double[] values = new double[replicates];
        double[] pivots = new double[replicates];
        for (int r = 1; r <= replicates; r++) {
            values[r - 1] = 0.7 - 0.2 * Math.log(r * 0.6180339887498949 % 1) + 0.3 * (r * 0.4142135623730951 % 1);
            pivots[r - 1] = (values[r - 1] - 1) / (0.1 + 0.2 * (r * 0.7320508075688772 % 1));
        }
        double[] influence =
                IntStream.rangeClosed(1, 50).mapToDouble(i -> i * i - 858.5).toArray();
        Linearization<double[]> linear = new Linearization<>(
                Matrices.identity(1),
                Matrices.identity(1),
                Matrices.identity(1),
                (block, sink) -> IntStream.range(0, block.length).forEach(i -> sink.accept(i, new double[] {block[i]})),
                rows -> (block, sink) -> {});
        double acceleration = AnalyticErrors.of(linear, WeightedSample.of(influence, Samples.ones(50)), true)
                .acceleration()[0];
        Interval interval =
                new IntervalCalculator(1, 0.2, acceleration, new Draws(values), new Draws(pivots)).of(method, level);
        assertThat(interval.low()).isCloseTo(low, within(1e-12));
        assertThat(interval.high()).isCloseTo(high, within(1e-12));
        assertThat(interval.notes().stream().anyMatch(note -> note.code() == NoticeCode.FEW_DRAWS))
                .isEqualTo(replicates == 30 && method != IntervalType.NORMAL);
    }

    @Test
    void anUndefinedIntervalHasANoteAndTheOthersStand() {
        Draws above = new Draws(IntStream.rangeClosed(1, 199).asDoubleStream().toArray());
        IntervalCalculator intervals = new IntervalCalculator(0, Double.NaN, 0, above, new Draws(new double[0]));
        assertThat(intervals.of(IntervalType.BCA, 0.95).low()).isNaN();
        assertThat(intervals.of(IntervalType.BCA, 0.95).notes().get(0).text()).contains("one side");
        assertThat(intervals.of(IntervalType.STUDENTIZED, 0.95).notes().get(0).text())
                .contains("no robust error");
        assertThat(intervals.of(IntervalType.PERCENTILE, 0.95).low()).isCloseTo(5, within(1e-9));
    }

    @Test
    void thePValueCountsZerosOnBothSides() {
        assertThat(new Draws(new double[] {-1, 0, 1, 2, 3, 4, 5, 6, 7}).pValue(0))
                .isEqualTo(2 * 3 / 10.0);
        assertThat(new Draws(new double[] {-1, 0, 1}).pValue(0)).isEqualTo(1);
    }

    /** For normal draws the error of a standard deviation is σ/√(2B). */
    @Test
    void normalDrawsHaveTheTextbookMonteCarloErrorAndTheirRatioHeavyTails() {
        RandomStream random = new RandomStream(1);
        Draws normal =
                new Draws(DoubleStream.generate(random::normal).limit(5000).toArray());
        assertThat(normal.monteCarloError()).isCloseTo(0.01, withinPercentage(8));
        assertThat(normal.heavyTailed()).isFalse();
        assertThat(new Draws(DoubleStream.generate(() -> 1 / (2 + random.normal()))
                                .limit(999)
                                .toArray())
                        .heavyTailed())
                .isTrue();
    }
}

package dev.flypaper.inference.intervals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.numeric.RandomStream;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A p-value is below 0.05 just when its 95% interval excludes 0, on random skewed draws of which some are infinite. */
class PValueTest {
    @ParameterizedTest
    @EnumSource(names = {"PERCENTILE", "NORMAL", "BASIC", "BC", "BCA", "STUDENTIZED"})
    void itAgreesWithItsInterval(IntervalType method) {
        RandomStream random = new RandomStream(15);
        int rejected = 0;
        for (int trial = 0; trial < 1500; trial++) {
            double estimate = (trial % 2 == 0 ? 1 : -1) * (1.5 + random.uniform());
            double[] draws = DoubleStream.generate(random::normal)
                    .limit(trial % 3 == 0 ? 199 : 150 + random.nextInt(200))
                    .map(z -> estimate + z + 0.1 * z * z)
                    .toArray();
            draws[0] = trial % 5 == 0 ? Double.POSITIVE_INFINITY : draws[0];
            Draws pivots =
                    new Draws(Arrays.stream(draws).map(draw -> draw - estimate).toArray());
            Interval interval = new IntervalCalculator(estimate, 1, 0.02, new Draws(draws), pivots).of(method, 0.95);
            boolean excludes = interval.low() > 0 || interval.high() < 0;
            if (Double.isNaN(interval.pValue())) {
                assertThat(interval.notes()).extracting(Notice::code).contains(NoticeCode.FEW_DRAWS);
            } else {
                assertThat(interval.pValue() < 0.05).isEqualTo(excludes);
            }
            rejected += excludes ? 1 : 0;
        }
        assertThat(rejected).isBetween(300, 1200);
    }
}

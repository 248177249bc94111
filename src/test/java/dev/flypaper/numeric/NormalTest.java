package dev.flypaper.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class NormalTest {
    /** Expected values are mpmath's; intervals.py made the file. */
    @ParameterizedTest
    @CsvFileSource(resources = "/numeric/intervals.csv", numLinesToSkip = 1)
    void intervalsKeepTheirDigitsInBothTails(
            double lower, double upper, double log, double lowerRatio, double upperRatio) {
        NormalInterval interval = new NormalInterval().set(lower, upper);
        assertClose(interval.logProbability(), log);
        assertClose(interval.lowerRatio(), lowerRatio);
        assertClose(interval.upperRatio(), upperRatio);
        if (lower == Double.NEGATIVE_INFINITY) {
            assertClose(Normal.logCdf(upper), log);
        }
    }

    /** From R's qnorm. */
    @ParameterizedTest
    @CsvSource({
        "0.975,1.959963984540054",
        "0.3,-0.5244005127080407",
        "1e-10,-6.361340902404056",
        "1e-300,-37.0470962993612"
    })
    void quantilesAgreeWithR(double p, double expected) {
        assertClose(Normal.quantile(p), expected);
    }

    private static void assertClose(double actual, double expected) {
        assertThat(actual).isCloseTo(expected, within(3e-13 * Math.abs(expected) + 1e-305));
    }
}

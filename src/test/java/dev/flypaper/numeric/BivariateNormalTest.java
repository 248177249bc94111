package dev.flypaper.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

class BivariateNormalTest {
    /** The expected values are mpmath's, from bivariate_normal.py. Slopes reach 2e7, where the correlation is within 1e-15 of 1. */
    @ParameterizedTest
    @CsvFileSource(resources = "/numeric/bivariate_normal.csv", numLinesToSkip = 1)
    void isAccurateInTheTailsAndAtAnyCorrelation(
            double low, double high, double offset, double slope, double expected) {
        // The line's height at a bound is a difference, which is known only to the rounding of its terms.
        double rounding = 4 * Math.ulp(offset) * (1 + Math.sqrt(-2 * expected));
        assertThat(BivariateNormal.logProbability(low, high, offset, slope))
                .isCloseTo(expected, within(1e-11 + 1e-14 * -expected + rounding));
    }

    /** Sheppard's formula gives the probability of an orthant. */
    @ParameterizedTest
    @ValueSource(doubles = {-1e6, -3, -0.2, 0, 1, 50, 1e9})
    void anOrthantIsAnAngle(double slope) {
        assertThat(Math.exp(BivariateNormal.logProbability(0, Double.POSITIVE_INFINITY, 0, slope)))
                .isCloseTo(Math.atan2(1, slope) / (2 * Math.PI), withinPercentage(1e-9));
    }
}

package dev.flypaper.model;

import java.io.Serializable;
import org.apache.commons.math3.special.Gamma;

/**
 * A test on the full sample.
 *
 * @param degrees of freedom; an F test's numerator
 * @param assumesIndependence whether the p-value holds only for independent, unweighted rows
 * @param bootstrapped whether each replicate reports this statistic with the null imposed; such a model must offer {@link Fit#wildResiduals}
 */
public record TestResult(
        String name, double statistic, double degrees, double pValue, boolean assumesIndependence, boolean bootstrapped)
        implements Serializable {

    /** A likelihood-ratio or Sargan test. */
    public static TestResult chiSquare(String name, double statistic, int degrees) {
        double pValue = Gamma.regularizedGammaQ(degrees / 2.0, Math.max(0, statistic) / 2);
        return new TestResult(name, statistic, degrees, pValue, true, false);
    }

    public TestResult withBootstrap() {
        return new TestResult(name, statistic, degrees, pValue, assumesIndependence, true);
    }
}

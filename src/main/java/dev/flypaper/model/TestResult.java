package dev.flypaper.model;

import java.io.Serializable;
import org.apache.commons.math3.special.Beta;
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

    /** The upper tail of the F distribution. */
    public static double tailOfF(double f, double above, double below) {
        return Beta.regularizedBeta(below / (below + above * f), below / 2, above / 2);
    }

    /** The upper tail of a Wald statistic whose covariance has so many degrees of freedom (Korn and Graubard 1990). */
    public static double tailOfHotelling(double wald, int restrictions, double degrees) {
        double below = degrees - restrictions + 1;
        return below > 0 ? tailOfF(wald * below / (restrictions * degrees), restrictions, below) : Double.NaN;
    }

    public TestResult withBootstrap() {
        return new TestResult(name, statistic, degrees, pValue, assumesIndependence, true);
    }
}

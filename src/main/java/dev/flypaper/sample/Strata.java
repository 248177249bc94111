package dev.flypaper.sample;

import java.io.Serializable;

/**
 * How many units the sampling design has in each stratum. A design without strata has one.
 *
 * @param emptied those among them that have no row in the sample, as outside a subpopulation
 */
public record Strata(double[] units, double[] emptied) implements Serializable {
    public int count() {
        return units.length;
    }

    /** n/(n − 1), or 1 for a stratum of one unit. */
    public double inflation(int stratum) {
        return units[stratum] > 1 ? units[stratum] / (units[stratum] - 1) : 1;
    }
}

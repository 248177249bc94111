package dev.flypaper.optimize;

import java.io.Serializable;

/** A condition slack(point) ≥ 0, scaled so that a slack of 1 is large. */
public interface Constraint extends Serializable {
    /** Words for a maximum that lies on it, such as "sigma:noise is at its floor". */
    String description();

    /** Returns the slack and overwrites its gradient. */
    double slack(double[] point, double[] gradient);
}

package dev.flypaper.api;

import java.io.Serializable;

/** A parameter of a {@link RowLikelihood}: its name as a term, where its search starts, and its bounds. */
public final class Parameter implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String name;
    private final double start;
    private final double lower;
    private final double upper;

    private Parameter(String name, double start, double lower, double upper) {
        if (!(Double.isFinite(start) && lower <= start && start <= upper)) {
            throw new InputException("The parameter '" + name + "' starts at " + start
                    + ", but must start at a finite value from " + lower + " to " + upper + ".");
        }
        this.name = name;
        this.start = start;
        this.lower = lower;
        this.upper = upper;
    }

    /** An unbounded parameter. */
    public static Parameter of(String name, double start) {
        return new Parameter(name, start, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** With a lower bound. A maximum on a bound is reported as {@code boundary}. */
    public Parameter atLeast(double bound) {
        return new Parameter(name, start, bound, upper);
    }

    /** With an upper bound. */
    public Parameter atMost(double bound) {
        return new Parameter(name, start, lower, bound);
    }

    /** The name of its term. */
    public String name() {
        return name;
    }

    /** Where the search starts. */
    public double start() {
        return start;
    }

    /** The lower bound, or −∞. */
    public double lower() {
        return lower;
    }

    /** The upper bound, or +∞. */
    public double upper() {
        return upper;
    }
}

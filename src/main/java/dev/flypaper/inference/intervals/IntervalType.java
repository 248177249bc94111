package dev.flypaper.inference.intervals;

import dev.flypaper.message.Labelled;

/** The kinds of interval. */
public enum IntervalType implements Labelled {
    PERCENTILE,
    NORMAL,
    BASIC,
    BC,
    BCA,
    STUDENTIZED,
    /** The values that the restricted wild bootstrap-t does not reject. */
    INVERTED,
    ANDERSON_RUBIN,
    /** Covers a term in every specification of a group at once. */
    SIMULTANEOUS,
    /** From the variance of a jackknife or of supplied weights. */
    T
}

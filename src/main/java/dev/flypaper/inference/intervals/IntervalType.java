package dev.flypaper.inference.intervals;

import dev.flypaper.message.Labelled;

/** The kinds of bootstrap interval. */
public enum IntervalType implements Labelled {
    PERCENTILE,
    NORMAL,
    BASIC,
    BC,
    BCA,
    STUDENTIZED
}

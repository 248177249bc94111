package dev.flypaper.inference.intervals;

import java.util.Locale;

/** The kinds of bootstrap interval. */
public enum IntervalType {
    PERCENTILE,
    NORMAL,
    BASIC,
    BC,
    BCA,
    STUDENTIZED;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}

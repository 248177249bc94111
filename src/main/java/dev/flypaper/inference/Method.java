package dev.flypaper.inference;

import java.util.Locale;

/** The kinds of bootstrap interval. */
public enum Method {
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

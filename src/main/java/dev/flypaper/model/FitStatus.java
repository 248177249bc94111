package dev.flypaper.model;

import java.util.Locale;

/** How a fit ended.  */
public enum FitStatus {
    OK,
    /** A maximum on a constraint: kept, and counted. */
    BOUNDARY,
    /** Left out, with the reason. */
    FAILED;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}

package dev.flypaper.model;

import java.util.Locale;

/** How a fit ended. Saved batches hold the ordinal, so new constants go last. */
public enum Status {
    OK,
    /** A maximum on a constraint: kept, and counted. */
    BOUNDARY,
    /** Left out, with the reason. */
    FAILED;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}

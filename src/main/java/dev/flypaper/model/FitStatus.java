package dev.flypaper.model;

import dev.flypaper.message.Labelled;

/** How a fit ended.  */
public enum FitStatus implements Labelled {
    OK,
    /** A maximum on a constraint: kept, and counted. */
    BOUNDARY,
    /** Left out, with the reason. */
    FAILED
}

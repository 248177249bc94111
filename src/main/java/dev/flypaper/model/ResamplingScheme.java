package dev.flypaper.model;

import java.util.Locale;

/** The ways to resample. The first three are vectors of weights, and serve every model. */
public enum ResamplingScheme {
    PAIRS,
    POISSON,
    BAYESIAN,
    PARAMETRIC,
    WILD;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether it keeps the rows and draws their outcomes anew. */
    public boolean redraws() {
        return this == PARAMETRIC || this == WILD;
    }
}

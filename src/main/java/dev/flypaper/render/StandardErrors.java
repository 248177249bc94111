package dev.flypaper.render;

import dev.flypaper.message.Labelled;
import dev.flypaper.results.TableRow;

/** The kinds of standard error, best first. Wherever one is printed for a term, {@link #of} chooses it. */
public enum StandardErrors implements Labelled {
    BOOTSTRAP,
    ROBUST,
    MODEL;

    /** The best kind that a specification has. Kinds are never mixed among its terms. */
    public static StandardErrors of(SpecificationTables spec) {
        boolean robust = spec.terms.values().stream().anyMatch(term -> Double.isFinite(ROBUST.in(term)));
        return spec.isBootstrapped() ? BOOTSTRAP : robust ? ROBUST : MODEL;
    }

    /** In a row of {@code estimates}. */
    public double in(TableRow term) {
        return term.number(this == BOOTSTRAP ? "std_error" : "std_error_" + label());
    }
}

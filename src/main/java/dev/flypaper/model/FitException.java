package dev.flypaper.model;

/** The full sample gave no estimate, though nothing was found wrong with the job or the data. */
public final class FitException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public FitException(String reason) {
        super(reason);
    }
}

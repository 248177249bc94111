package dev.flypaper.message;

/** A sample gave no estimate, for a statistical reason. Nothing was found wrong with the job, the data or the code. */
public final class FitException extends RuntimeException {
    public FitException(String reason) {
        super(reason);
    }
}

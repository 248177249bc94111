package dev.flypaper.api;

/** A fault in the job or the data, which the user can mend. The command line exits with status 2. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The message says what is wrong, where, and what is allowed. */
    public InputException(String message) {
        super(message);
    }

    /** As above, keeping the exception that revealed the fault. */
    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}

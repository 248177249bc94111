package dev.flypaper.message;

/** A file could not be read or written. The message is whole, so users see it without a stack trace. */
public final class StorageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public StorageException(String message, Throwable cause) {
        super(message, cause);
    }
}

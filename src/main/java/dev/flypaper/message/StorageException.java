package dev.flypaper.message;

/** A file could not be read or written. The message is whole, so users see it without a stack trace. */
public final class StorageException extends RuntimeException {
    public StorageException(String message, Throwable cause) {
        super(message, cause);
    }
}

package dev.flypaper.message;

import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.Objects;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** A file could not be read or written. The message is whole, so users see it without a stack trace. */
public final class StorageException extends RuntimeException {
    public StorageException(String message, Throwable cause) {
        super(Credentials.redact(message), cause);
    }

    /** The first line of what a file system said. HDFS follows it with the server's stack trace. */
    public static String reason(Throwable cause) {
        return Objects.toString(cause.getMessage(), "")
                .lines()
                .findFirst()
                .orElse(cause.getClass().getSimpleName());
    }

    /** Whether the store did not answer, as opposed to having answered with a refusal or a damaged file. */
    public boolean isOutage() {
        return ExceptionUtils.getThrowableList(this).stream()
                .anyMatch(cause -> cause instanceof InterruptedIOException
                        || cause instanceof SocketException
                        || cause instanceof UnknownHostException);
    }
}

package dev.flypaper.spark;

import dev.flypaper.api.InputException;
import dev.flypaper.message.StorageException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** A Spark job failed. That is never a replicate's own failure, so it ends the run and leaves it resumable. */
public final class SparkJobException extends RuntimeException {
    public SparkJobException(Throwable cause) {
        super(
                "A Spark job failed: "
                        + ExceptionUtils.getRootCause(cause).toString().split("\n", 2)[0],
                cause);
    }

    /** The fault of input or storage that Spark's exceptions hide, or else a failure of the job. */
    public static RuntimeException explain(Throwable failure) {
        for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
            if (cause instanceof InputException
                    || cause instanceof StorageException
                    || cause instanceof SparkJobException) {
                return (RuntimeException) cause;
            }
        }
        return new SparkJobException(failure);
    }
}

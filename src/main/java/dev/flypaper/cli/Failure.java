package dev.flypaper.cli;

import dev.flypaper.api.InputException;
import dev.flypaper.message.FitException;
import dev.flypaper.message.StorageException;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkException;

/**
 * Why a command failed, as its user is told.
 *
 * @param status the exit status
 * @param passing whether the same command might succeed if it were tried again
 * @param traced whether it is unforeseen, so that its stack trace is worth printing
 */
record Failure(int status, String message, boolean passing, boolean traced) {
    static final int FAULT_OF_INPUT = 2;

    static final String OUT_OF_MEMORY =
            "Out of memory. Give more with --conf spark.driver.memory=8g, or set engine.mode ="
                    + " partitioned if the data is large. The same command then resumes.";

    /** Spark's exit code for an executor whose heap ran out, and the words of a task's error. */
    private static final Pattern HEAP = Pattern.compile("(?i)OutOfMemoryError|exit(ed with)? (code|status):? 52\\b");

    /** What YARN and Kubernetes say of a container that outgrew its limit. */
    private static final Pattern CONTAINER = Pattern.compile("(?i)OOMKilled|(exceeding|beyond)[\\w' ]* memory limit");

    static Failure of(Throwable failure) {
        boolean onExecutor = false;
        for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
            String message = String.valueOf(cause.getMessage());
            if (cause instanceof InputException || cause instanceof FitException) {
                return lasting(cause instanceof InputException ? FAULT_OF_INPUT : 1, message);
            }
            if (cause instanceof StorageException) {
                return new Failure(
                        1,
                        message + "\nWork that was saved is kept. Once this is mended, the same command resumes.",
                        true,
                        false);
            }
            onExecutor |= cause instanceof SparkException && message.matches("(?s).*executor \\d.*");
            if (onExecutor && CONTAINER.matcher(message).find()) {
                return outOfMemory("spark.executor.memoryOverhead=2g");
            }
            if (cause instanceof OutOfMemoryError
                    || (cause instanceof SparkException && HEAP.matcher(message).find())) {
                return onExecutor ? outOfMemory("spark.executor.memory=8g") : lasting(1, OUT_OF_MEMORY);
            }
        }
        return new Failure(1, failure.toString(), true, true);
    }

    static Failure lasting(int status, String message) {
        return new Failure(status, message, false, false);
    }

    private static Failure outOfMemory(String setting) {
        return lasting(
                1,
                "An executor ran out of memory. Give more with --conf " + setting + ". The same command then resumes.");
    }
}

package dev.flypaper.spark;

import dev.flypaper.api.InputException;
import java.util.function.Supplier;

/** Keeps a fault of the data from hiding inside Spark's exceptions. */
public final class SparkExceptions {
    private SparkExceptions() {}

    /** Runs Spark jobs. Where a task failed with an {@link InputException}, that is thrown here. */
    public static <R> R surfacing(Supplier<R> jobs) {
        try {
            return jobs.get();
        } catch (Exception e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof InputException fault) {
                    throw fault;
                }
            }
            throw e;
        }
    }
}

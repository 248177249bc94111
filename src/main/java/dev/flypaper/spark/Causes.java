package dev.flypaper.spark;

import java.util.stream.Stream;

/** The chain of a failure, which Spark, Hadoop and Parquet each wrap in their own way. */
public final class Causes {
    private Causes() {}

    /** The failure itself, and then each cause. */
    public static Stream<Throwable> of(Throwable failure) {
        Throwable cause = failure.getCause();
        return Stream.concat(Stream.of(failure), cause == null ? Stream.empty() : of(cause));
    }
}

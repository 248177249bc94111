package dev.flypaper.engine;

/** Hears what a run is doing. */
public interface ProgressListener {
    /** Hears nothing. */
    ProgressListener SILENT = new ProgressListener() {};

    default void inform(String message) {}

    default void warn(String message) {}

    /** Called often, from any thread, and last with {@code done == total}. */
    default void progress(String things, long done, long total) {}
}

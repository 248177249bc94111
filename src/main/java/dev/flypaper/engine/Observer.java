package dev.flypaper.engine;

/** Hears what a run is doing. */
public interface Observer {
    /** Hears nothing. */
    Observer SILENT = new Observer() {};

    default void inform(String message) {}

    default void warn(String message) {}

    /** Called often, from any thread, and last with {@code done == total}. */
    default void progress(String things, long done, long total) {}
}

package dev.flypaper.results;

/** A run's tables but for the two large ones, whether they are in memory or in a folder. */
@FunctionalInterface
public interface Tables {
    void scan(ResultTable table, RowSink sink);
}

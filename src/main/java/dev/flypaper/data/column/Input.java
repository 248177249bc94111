package dev.flypaper.data.column;

import java.util.List;

/** Opened data of any format. */
public interface Input {
    List<Field> fields();

    long rows();

    /** What was detected, for people. */
    List<String> notes();

    /** Warnings that hold whichever columns are used. */
    default List<String> warnings() {
        return List.of();
    }

    /** Sentences, with a leading space, that help when no column is like the one that a job names. */
    default String hint() {
        return "";
    }

    /** The values of the fields at these positions. */
    Batches read(int[] fields);

    /** Frees what is cached. The data can still be read afterwards. */
    default void release() {}
}

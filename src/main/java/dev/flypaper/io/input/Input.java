package dev.flypaper.io.input;

import dev.flypaper.column.Field;
import dev.flypaper.message.Notice;
import dev.flypaper.spark.Batches;
import java.util.Arrays;
import java.util.List;

/** Opened data of any format. */
public interface Input {
    List<Field> fields();

    /** How many rows each file holds, or each partition of a Dataset. */
    long[] rowsByFile();

    default long rows() {
        return Arrays.stream(rowsByFile()).sum();
    }

    /** What was detected, for people. */
    List<String> notes();

    /** Warnings that hold whichever columns are used. */
    default List<Notice> warnings() {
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

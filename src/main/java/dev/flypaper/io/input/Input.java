package dev.flypaper.io.input;

import dev.flypaper.column.Field;
import dev.flypaper.message.Notice;
import dev.flypaper.spark.Batches;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Opened data of any format.
 *
 * @param rowsByFile how many rows each file holds, or each partition of a Dataset
 * @param notes what was detected, for people
 * @param warnings those that hold whichever columns are used
 * @param hint sentences, with a leading space, that help when no column is like the one that a job names
 */
public record Input(
        List<Field> fields,
        long[] rowsByFile,
        List<String> notes,
        List<Notice> warnings,
        String hint,
        Function<int[], Batches> reader,
        Runnable releaser) {
    public long rows() {
        return Arrays.stream(rowsByFile).sum();
    }

    public List<String> names() {
        return fields.stream().map(Field::name).toList();
    }

    /** The values of the fields at these positions. */
    public Batches read(int[] wanted) {
        return reader.apply(wanted);
    }

    /** Frees what is cached. The data can still be read afterwards. */
    public void release() {
        releaser.run();
    }

    /** The same rows with other columns. */
    Input withColumns(List<Field> others, Function<int[], Batches> otherReader) {
        return new Input(others, rowsByFile, notes, warnings, hint, otherReader, releaser);
    }

    public Input withAdvice(List<Notice> otherWarnings, String otherHint) {
        return new Input(fields, rowsByFile, notes, otherWarnings, otherHint, reader, releaser);
    }
}

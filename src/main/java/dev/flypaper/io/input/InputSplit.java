package dev.flypaper.io.input;

import dev.flypaper.column.ColumnBuilder;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** A run of one file's rows, which one task reads. */
public interface InputSplit extends Serializable {
    /** Reads a split from its first row on. */
    interface Reader extends Closeable {
        /** Stores the next rows, of which there must be this many, with a builder for each wanted field. */
        void next(int rows, List<ColumnBuilder> builders) throws IOException;
    }

    DataFile file();

    long rows();

    Reader open(int[] fields) throws IOException;
}

package dev.flypaper.data.file;

import dev.flypaper.data.column.Column;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** A run of one file's rows, which one task reads. */
public interface Part extends Serializable {
    /** Reads a part from its first row on. */
    interface Reader extends Closeable {
        /** The next rows, of which there must be this many. */
        List<Column> next(int rows) throws IOException;
    }

    DataFile file();

    long rows();

    Reader open(Storage storage, int[] fields) throws IOException;
}

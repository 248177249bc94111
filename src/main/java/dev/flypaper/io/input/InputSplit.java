package dev.flypaper.io.input;

import dev.flypaper.column.Column;
import dev.flypaper.io.HadoopFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** A run of one file's rows, which one task reads. */
public interface InputSplit extends Serializable {
    /** Reads a part from its first row on. */
    interface Reader extends Closeable {
        /** The next rows, of which there must be this many. */
        List<Column> next(int rows) throws IOException;
    }

    DataFile file();

    long rows();

    Reader open(HadoopFiles storage, int[] fields) throws IOException;
}

package dev.flypaper.io.text;

import dev.flypaper.io.input.DataFile;
import dev.flypaper.message.Notice;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** A text file or a sheet, with all that is needed to walk its cells. */
public interface CellSource extends Serializable {
    DataFile file();

    /** From a position that a reader gave, or from 0. */
    RecordReader open(long position) throws IOException;

    /** Whether every row must have the same number of cells, as in a text file. */
    boolean isRigid();

    /** A line of it, for messages. */
    String place(long line);

    /** What was detected, for people. */
    String description();

    default List<Notice> warnings() {
        return List.of();
    }
}

package dev.flypaper.io.text;

import java.io.Closeable;
import java.io.IOException;

/** Walks the records of a text file or the rows of a sheet, blank ones included. */
public interface RecordReader extends Closeable {
    /** The most characters in a cell. */
    int LONGEST_CELL = 1 << 20;

    /** The most cells in a row. */
    int WIDEST_ROW = 50_000;

    /** A fault of the layout, at a line counted from where the reader began. */
    final class MalformedRecordException extends RuntimeException {
        final long line;

        public MalformedRecordException(long line, String problem) {
            super(problem);
            this.line = line;
        }
    }

    /** Moves to the next record, if there is one. */
    boolean next() throws IOException;

    /** Moves past the next line end, whether or not it is inside quotes. */
    default void skipLine() throws IOException {
        next();
    }

    /** Where the next record starts, in a form that {@link CellSource#open} takes. */
    long position();

    /** The line on which this record starts, from 1 where the reader began. */
    long line();

    /** How many lines it has passed. */
    long lines();

    int width();

    /** Trimmed; empty beyond the record's end. */
    String text(int column);

    void read(int column, CellParser cell);

    boolean isEmpty(int column);

    default boolean isQuoted(int column) {
        return false;
    }

    /** Whether the cell is not UTF-8, and so was read in a code page that is a guess. */
    default boolean isGuessed(int column) {
        return false;
    }

    /** Whether a quoted field of this record holds what looks like whole rows. */
    default boolean swallowsRows() {
        return false;
    }

    default boolean isBlank() {
        for (int i = 0; i < width(); i++) {
            if (!isEmpty(i)) {
                return false;
            }
        }
        return true;
    }

    /** Without the spaces of any kind, and the invisible marks, at either end. */
    static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isPadding(text.charAt(start))) {
            start++;
        }
        while (end > start && isPadding(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isPadding(char sign) {
        return sign <= ' '
                || (sign >= 0xa0 && (Character.isSpaceChar(sign) || Character.getType(sign) == Character.FORMAT));
    }
}

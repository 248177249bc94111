package dev.flypaper.io.text;

import dev.flypaper.api.InputException;
import dev.flypaper.column.ColumnBuilder;
import dev.flypaper.column.ColumnType;
import dev.flypaper.io.input.ColumnReadOptions;
import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.InputSplit;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Rows of a source whose start and number the first pass found. */
record TextSplit(CellSource source, long start, long rows, List<Slot> slots, List<String> notMissing)
        implements InputSplit {
    /** How to read one column, and from which cell. */
    record Slot(int place, ColumnType type, boolean decimalComma, ColumnReadOptions reading) implements Serializable {}

    @Override
    public DataFile file() {
        return source.file();
    }

    @Override
    public Reader open(int[] fields) throws IOException {
        Slot[] wanted = Arrays.stream(fields).mapToObj(slots::get).toArray(Slot[]::new);
        RecordReader row = source.open(start);
        CellParser cell = new CellParser();
        return new Reader() {
            @Override
            public void next(int size, List<ColumnBuilder> builders) throws IOException {
                for (int i = 0; i < size; i++) {
                    do {
                        if (!row.next()) {
                            throw changed();
                        }
                    } while (row.isBlank());
                    for (int j = 0; j < wanted.length; j++) {
                        SplitScan.read(row, wanted[j].place, wanted[j].reading, cell);
                        store(row, cell, wanted[j], builders.get(j), i);
                    }
                }
            }

            @Override
            public void close() throws IOException {
                row.close();
            }
        };
    }

    private void store(RecordReader row, CellParser cell, Slot slot, ColumnBuilder builder, int index) {
        if (cell.kind == CellParser.Kind.EMPTY) {
            return;
        }
        if (slot.type.isHeldAsText()) {
            String text = row.text(slot.place);
            if (cell.kind != CellParser.Kind.ABSENT
                    || notMissing.contains(text)
                    || !ColumnStatistics.isMissingText(text)) {
                builder.text(index, text);
            }
        } else if (cell.kind == CellParser.Kind.WORD) {
            throw changed();
        } else if (!slot.reading.isMissing(cell.value(slot.decimalComma))) {
            builder.number(index, cell.value(slot.decimalComma));
            if (cell.spelled) {
                builder.text(index, row.text(slot.place));
            }
        }
    }

    private InputException changed() {
        return file().fault("changed while it was being read. Run the job again.");
    }
}

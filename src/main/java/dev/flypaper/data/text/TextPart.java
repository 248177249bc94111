package dev.flypaper.data.text;

import dev.flypaper.api.InputException;
import dev.flypaper.data.column.Column;
import dev.flypaper.data.column.ColumnBuilder;
import dev.flypaper.data.column.Reading;
import dev.flypaper.data.column.Type;
import dev.flypaper.data.file.DataFile;
import dev.flypaper.data.file.Part;
import dev.flypaper.data.file.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Rows of a grid whose start and number the first pass found. */
record TextPart(Grid grid, long start, long rows, List<Slot> slots, List<String> notMissing) implements Part {
    /** How to read one column, and from which cell. */
    record Slot(int place, Type type, boolean decimalComma, Reading reading) implements Serializable {}

    @Override
    public DataFile file() {
        return grid.file();
    }

    @Override
    public Reader open(Storage storage, int[] fields) throws IOException {
        Slot[] wanted = Arrays.stream(fields).mapToObj(slots::get).toArray(Slot[]::new);
        Cursor row = grid.open(storage, start);
        Cell cell = new Cell();
        return new Reader() {
            @Override
            public List<Column> next(int size) throws IOException {
                List<ColumnBuilder> builders = Arrays.stream(wanted)
                        .map(slot -> new ColumnBuilder(slot.type, size))
                        .toList();
                for (int i = 0; i < size; i++) {
                    do {
                        if (!row.next()) {
                            throw changed();
                        }
                    } while (row.isBlank());
                    for (int j = 0; j < wanted.length; j++) {
                        Scan.read(row, wanted[j].place, wanted[j].reading, cell);
                        store(row, cell, wanted[j], builders.get(j), i);
                    }
                }
                return builders.stream().map(ColumnBuilder::build).toList();
            }

            @Override
            public void close() throws IOException {
                row.close();
            }
        };
    }

    private void store(Cursor row, Cell cell, Slot slot, ColumnBuilder builder, int index) {
        if (cell.kind == Cell.Kind.EMPTY) {
            return;
        }
        if (slot.type == Type.TEXT) {
            String text = row.text(slot.place);
            if (cell.kind != Cell.Kind.ABSENT || notMissing.contains(text) || !Profile.isMissingText(text)) {
                builder.text(index, text);
            }
        } else if (cell.kind == Cell.Kind.WORD) {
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

package dev.flypaper.io.stata;

import dev.flypaper.column.ColumnBuilder;
import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Field;
import dev.flypaper.column.Labels;
import dev.flypaper.io.input.CodePage;
import dev.flypaper.io.input.ColumnReadOptions;
import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.InputSplit;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive rows of a .dta file.
 *
 * @param first how many rows of the file come before
 * @param slots one for each column
 */
record StataSplit(DtaHeader header, long first, long rows, List<Slot> slots) implements InputSplit {
    private static final LocalDate EPOCH = LocalDate.of(1960, 1, 1);
    private static final double LAST_DAY = 3e6;

    /** How to read one column. */
    record Slot(DtaVariable variable, ValueLabels labels, ColumnReadOptions reading, ColumnType type)
            implements Serializable {
        /** NaN also for the job's own codes, whether it gives them as numbers or as labels. */
        double number(byte[] row, boolean bigEndian) {
            double value = variable.number(row, bigEndian);
            boolean listed =
                    !reading.words().isEmpty() && (reading.isMissing(value) || labels.isAmong(value, reading.words()));
            return listed ? Double.NaN : value;
        }
    }

    /** What the rows show of one column. */
    static final class Use implements Serializable {
        boolean labelled;

        /** A value that has no label. */
        @Nullable
        String bare;

        /** A text that is not valid in the file's encoding, and the least plausible such. */
        @Nullable
        String guessed;

        void guess(@Nullable String text) {
            if (text != null && (guessed == null || (CodePage.isPlausible(guessed) && !CodePage.isPlausible(text)))) {
                guessed = text;
            }
        }

        void add(Use later) {
            labelled |= later.labelled;
            bare = bare == null ? later.bare : bare;
            guess(later.guessed);
        }
    }

    @Override
    public DataFile file() {
        return header.file();
    }

    StataSplit typed(List<Field> fields) {
        return new StataSplit(
                header,
                first,
                rows,
                IntStream.range(0, slots.size())
                        .mapToObj(j -> new Slot(
                                slots.get(j).variable,
                                slots.get(j).labels,
                                slots.get(j).reading,
                                fields.get(j).type()))
                        .toList());
    }

    /** Looks at the columns that have labels or text. */
    List<Use> survey() {
        List<Use> uses = Stream.generate(Use::new).limit(slots.size()).toList();
        int[] unsure = IntStream.range(0, slots.size())
                .filter(j -> slots.get(j).variable.type() <= DtaVariable.LONGEST_FIXED
                        || !slots.get(j).labels.labels().isEmpty())
                .toArray();
        byte[] row = new byte[header.width()];
        try (DtaStream bytes = start()) {
            for (long i = 0; unsure.length > 0 && i < rows; i++) {
                bytes.fill(row);
                for (int j : unsure) {
                    note(slots.get(j), row, uses.get(j));
                }
            }
        } catch (IOException e) {
            throw file().unreadable(e);
        }
        return uses;
    }

    @Override
    public Reader open(int[] fields) throws IOException {
        List<Slot> wanted = Arrays.stream(fields).mapToObj(slots::get).toList();
        boolean linked = wanted.stream().anyMatch(slot -> slot.variable.type() == DtaVariable.LONG_STRING);
        LongStrings longStrings = linked && header.labels() - header.longStrings() <= LongStrings.MOST_BYTES
                ? new LongStrings(header)
                : null;
        DtaStream bytes = start();
        byte[] row = new byte[header.width()];
        return new Reader() {
            @Override
            public void next(int size, List<ColumnBuilder> builders) throws IOException {
                for (int i = 0; i < size; i++) {
                    bytes.fill(row);
                    for (int j = 0; j < wanted.size(); j++) {
                        DtaVariable variable = wanted.get(j).variable;
                        if (variable.type() == DtaVariable.LONG_STRING) {
                            builders.get(j).text(i, longStrings == null ? null : longStrings.of(variable, row));
                        } else {
                            store(wanted.get(j), row, builders.get(j), i);
                        }
                    }
                }
            }

            @Override
            public void close() throws IOException {
                bytes.close();
            }
        };
    }

    private DtaStream start() throws IOException {
        return new DtaStream(file(), header.data() + first * header.width(), header.bigEndian());
    }

    private void note(Slot slot, byte[] row, Use use) {
        DtaVariable variable = slot.variable;
        if (variable.isText()) {
            if (header.strings().isGuessed(row, variable.offset(), variable.type())) {
                use.guess(header.strings().decode(row, variable.offset(), variable.type()));
            }
            return;
        }
        double value = slot.number(row, header.bigEndian());
        if (Double.isNaN(value)) {
            return;
        }
        if (slot.labels.of(value) != null) {
            use.labelled = true;
        } else if (use.bare == null) {
            use.bare = Labels.of(value);
        }
    }

    private void store(Slot slot, byte[] row, ColumnBuilder builder, int index) {
        DtaVariable variable = slot.variable;
        if (variable.isText()) {
            builder.text(index, header.strings().decode(row, variable.offset(), variable.type()));
            return;
        }
        double value = slot.number(row, header.bigEndian());
        if (Double.isNaN(value)) {
            return;
        }
        if (slot.type == ColumnType.DATE && Math.abs(value) < LAST_DAY) {
            builder.text(index, EPOCH.plusDays((long) Math.floor(value)).toString());
        } else if (variable.type() == DtaVariable.FLOAT) {
            builder.single(index, (float) value);
        } else {
            builder.number(index, value);
        }
        if (slot.type == ColumnType.LABELLED) {
            builder.text(index, slot.labels.of(value));
        }
    }
}

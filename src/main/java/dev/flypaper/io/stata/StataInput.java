package dev.flypaper.io.stata;

import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Field;
import dev.flypaper.column.Labels;
import dev.flypaper.io.input.CodePage;
import dev.flypaper.io.input.ColumnReadOptions;
import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.DataFiles;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.io.input.Headers;
import dev.flypaper.io.input.Input;
import dev.flypaper.io.input.SplitRunner;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Stata files. A column acts as text if any of its values has a label, unless the job asks for its codes. */
public final class StataInput {
    private StataInput() {}

    public static Input open(DataFiles data, DataOptions options) {
        SplitRunner runner = data.runner();
        List<DataFile> files = data.files();
        List<StataSplit> untyped = new ArrayList<>();
        List<List<StataSplit.Slot>> slots = new ArrayList<>();
        List<Field> declared = new ArrayList<>();
        int release = 0;
        for (DataFile file : files) {
            DtaHeader header =
                    file.reading(() -> DtaHeader.read(file, options.dialect().encoding()));
            List<StataSplit.Slot> own = file.reading(() -> slots(files.get(0), header, declared, options));
            slots.add(own);
            release = header.release();
            long step = Math.max(1, Math.min(header.rows(), runner.splitBytes(file) / header.width()));
            for (long first = 0; first < header.rows(); first += step) {
                untyped.add(new StataSplit(header, first, Math.min(step, header.rows() - first), own));
            }
        }
        List<List<StataSplit.Use>> surveys = runner.map(untyped, StataSplit::survey);
        List<Field> fields = new ArrayList<>();
        for (int j = 0; j < declared.size(); j++) {
            StataSplit.Use use = new StataSplit.Use();
            for (List<StataSplit.Use> survey : surveys) {
                use.add(survey.get(j));
            }
            for (List<StataSplit.Slot> own : slots) {
                own.get(j).labels().guessed().forEach(use::guess);
            }
            fields.add(withDoubts(
                    infer(declared.get(j), slots.get(0).get(j), use),
                    slots.get(0).get(j)));
        }
        String note = data.note(files.size() == 1 ? "Stata, release " + release : "Stata");
        return runner.input(
                files, fields, untyped.stream().map(part -> part.typed(fields)).toList(), List.of(note));
    }

    /** Also fills the declared fields from the first file, and checks the others against them. */
    private static List<StataSplit.Slot> slots(
            DataFile first, DtaHeader header, List<Field> declared, DataOptions options) throws IOException {
        List<Field> own = header.variables().stream()
                .map(variable -> declare(header, variable))
                .toList();
        if (declared.isEmpty()) {
            declared.addAll(own);
        }
        int[] places = Headers.align(first, declared, header.file(), own);
        List<ColumnReadOptions> readings =
                ColumnReadOptions.of(declared.stream().map(Field::name).toList(), options);
        Map<String, ValueLabels> sets = ValueLabels.read(header);
        List<StataSplit.Slot> slots = new ArrayList<>();
        for (int j = 0; j < places.length; j++) {
            DtaVariable variable = header.variables().get(places[j]);
            ValueLabels labels =
                    variable.isText() ? ValueLabels.NONE : sets.getOrDefault(variable.labelSet(), ValueLabels.NONE);
            slots.add(new StataSplit.Slot(variable, labels, readings.get(j), ColumnType.NUMBER));
        }
        return slots;
    }

    private static Field declare(DtaHeader header, DtaVariable variable) {
        if (variable.type() == DtaVariable.LONG_STRING
                && header.labels() - header.longStrings() > LongStrings.MOST_BYTES) {
            return Field.unusable(
                    variable.name(),
                    "long text",
                    "The column '" + variable.name()
                            + "' is a strL, and the file's strLs take more than 256 MB, which is the limit. Encode it in Stata.");
        }
        return Field.of(variable.name(), variable.isText() ? ColumnType.TEXT : ColumnType.NUMBER);
    }

    private static Field infer(Field declared, StataSplit.Slot slot, StataSplit.Use use) {
        String name = declared.name();
        boolean codes = slot.reading().codes() || slot.reading().type() == ColumnType.NUMBER;
        if (declared.fault() != null || (declared.type() == ColumnType.NUMBER && (codes || !use.labelled))) {
            boolean date = declared.fault() == null && slot.variable().daily() && !codes;
            return date ? Field.of(name, ColumnType.DATE) : declared;
        }
        List<Notice> warnings = new ArrayList<>();
        if (use.guessed != null) {
            String problem = Labels.quoted(use.guessed) + " in the column '" + name + "' is not UTF-8";
            if (!CodePage.isPlausible(use.guessed)) {
                return Field.unusable(
                        name,
                        "text in an unknown encoding",
                        problem + ", and does not look like Windows-1252."
                                + " Name the code page, as in data.encoding = windows-1250.");
            }
            warnings.add(NoticeCode.ENCODING.of(
                    problem + ", and is read as Windows-1252. Set data.encoding to confirm or change that."));
        }
        if (use.labelled && use.bare != null) {
            warnings.add(NoticeCode.READ_AS_TEXT.of(
                    "The column '" + name + "' has value labels, so it acts as text, but some of its values, such as "
                            + use.bare + ", have none. To use it as a number, set data.codes = [" + name + "]."));
        }
        return use.labelled
                ? new Field(name, ColumnType.LABELLED, "labels, in the order of their codes", null, warnings)
                : new Field(name, ColumnType.TEXT, declared.detail(), null, warnings);
    }

    /** Warns of numbers that stand for times, and of a word in data.missing that narrowly misses a label. */
    private static Field withDoubts(Field field, StataSplit.Slot slot) {
        List<Notice> warnings = new ArrayList<>(field.warnings());
        String name = field.name();
        if (field.type() == ColumnType.NUMBER
                && !slot.reading().codes()
                && slot.reading().type() == null) {
            slot.variable()
                    .timeUnit()
                    .ifPresent(unit -> warnings.add(NoticeCode.NUMBER_FORMAT.of(
                            "The column '" + name + "' is read as Stata stores it, in " + unit
                                    + " since the start of 1960. Set data.codes = [" + name + "] to confirm that.")));
        }
        for (String word : new TreeSet<>(slot.reading().words())) {
            slot.labels()
                    .nearMiss(word)
                    .filter(label -> !slot.reading().words().contains(label))
                    .ifPresent(label -> warnings.add(NoticeCode.MISSING_WORD.of("data.missing lists "
                            + Labels.quoted(word) + ", but the label in the column '" + name + "' is "
                            + Labels.quoted(label) + ", so it is read as a value. Spell it as the file does.")));
        }
        return new Field(name, field.type(), field.detail(), field.fault(), warnings);
    }
}

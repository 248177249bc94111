package dev.flypaper.io.stata;

import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Field;
import dev.flypaper.column.Labels;
import dev.flypaper.io.input.CodePage;
import dev.flypaper.io.input.ColumnReadOptions;
import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.io.input.Headers;
import dev.flypaper.io.input.Input;
import dev.flypaper.io.input.SplitRunner;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import dev.flypaper.spark.Batches;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Stata files. A column acts as text if any of its values has a label, unless the job asks for its codes. */
public final class StataInput implements Input {
    private final SplitRunner workers;
    private final List<DtaHeader> headers = new ArrayList<>();
    private final List<Field> fields = new ArrayList<>();
    private final List<StataSplit> parts;

    public StataInput(SplitRunner workers, List<DataFile> files, DataOptions options) {
        this.workers = workers;
        List<StataSplit> untyped = new ArrayList<>();
        List<List<StataSplit.Slot>> slots = new ArrayList<>();
        List<Field> declared = new ArrayList<>();
        for (DataFile file : files) {
            try {
                DtaHeader header = DtaHeader.read(
                        workers.storage(), file, options.dialect().encoding());
                headers.add(header);
                List<StataSplit.Slot> own = slots(header, declared, options);
                slots.add(own);
                long step = Math.max(1, workers.partBytes() / header.width());
                for (long first = 0; first < header.rows(); first += step) {
                    untyped.add(new StataSplit(header, first, Math.min(step, header.rows() - first), own));
                }
            } catch (IOException | RuntimeException e) {
                throw file.unreadable(e);
            }
        }
        List<List<StataSplit.Use>> surveys = workers.map(untyped, (storage, part) -> part.survey(storage));
        for (int j = 0; j < declared.size(); j++) {
            StataSplit.Use use = new StataSplit.Use();
            for (List<StataSplit.Use> survey : surveys) {
                use.add(survey.get(j));
            }
            for (List<StataSplit.Slot> own : slots) {
                own.get(j).labels().guessed().forEach(use::guess);
            }
            fields.add(judge(declared.get(j), slots.get(0).get(j), use));
        }
        parts = untyped.stream().map(part -> part.typed(fields)).toList();
    }

    @Override
    public List<Field> fields() {
        return fields;
    }

    @Override
    public long[] rowsByFile() {
        return headers.stream().mapToLong(DtaHeader::rows).toArray();
    }

    @Override
    public List<String> notes() {
        return List.of(
                headers.size() == 1
                        ? headers.get(0).file().name() + " is read as Stata, release "
                                + headers.get(0).release() + "."
                        : MessageText.count(headers.size(), "Stata file") + ", read in the order of their paths.");
    }

    @Override
    public Batches read(int[] wanted) {
        return workers.read(parts, wanted);
    }

    /** Also fills the declared fields from the first file, and checks the others against them. */
    private List<StataSplit.Slot> slots(DtaHeader header, List<Field> declared, DataOptions options)
            throws IOException {
        List<Field> own = header.variables().stream()
                .map(variable -> declare(header, variable))
                .toList();
        if (declared.isEmpty()) {
            declared.addAll(own);
        }
        int[] places = Headers.align(headers.get(0).file(), declared, header.file(), own);
        List<ColumnReadOptions> readings =
                ColumnReadOptions.of(declared.stream().map(Field::name).toList(), options);
        Map<String, ValueLabels> sets = ValueLabels.read(workers.storage(), header);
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

    private static Field judge(Field declared, StataSplit.Slot slot, StataSplit.Use use) {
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
}

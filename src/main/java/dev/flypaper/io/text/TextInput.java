package dev.flypaper.io.text;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Field;
import dev.flypaper.io.HadoopFiles;
import dev.flypaper.io.input.ColumnReadOptions;
import dev.flypaper.io.input.CsvOptions;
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
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Text files or sheets. A first pass checks every row and finds the columns' types; a second reads the columns used. */
public final class TextInput implements Input {
    private final SplitRunner workers;
    private final List<HeaderLayout> layouts;
    private final List<Field> fields = new ArrayList<>();
    private final List<TextSplit> parts = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final List<Notice> warnings = new ArrayList<>();

    private interface Detector extends Serializable {
        CellSource detect(HadoopFiles storage, DataFile file) throws IOException;
    }

    public static TextInput ofText(SplitRunner workers, List<DataFile> files, DataOptions options) {
        return new TextInput(workers, files, options, (storage, file) -> TextFile.detect(storage, file, options));
    }

    public static TextInput ofSheets(SplitRunner workers, List<DataFile> files, DataOptions options) {
        return new TextInput(
                workers,
                files,
                options,
                (storage, file) ->
                        Worksheet.choose(storage, file, options.dialect().sheet()));
    }

    private TextInput(SplitRunner workers, List<DataFile> files, DataOptions options, Detector detector) {
        this.workers = workers;
        CsvOptions dialect = options.dialect();
        layouts = (files.size() > 1 ? workers : workers.driverOnly()).map(files, (storage, file) -> {
            try {
                return HeaderLayout.detect(storage, detector.detect(storage, file), dialect);
            } catch (IOException | RuntimeException e) {
                throw file.unreadable(e);
            }
        });
        List<String> names = names(layouts.get(0));
        List<ColumnReadOptions> readings = ColumnReadOptions.of(names, options);
        List<SplitScan.Span> spans = layouts.stream()
                .flatMap(layout -> spans(layout, names).stream())
                .toList();
        List<SplitScan> scans = SplitScan.all(workers, spans, readings);
        List<ColumnStatistics> profiles = merge(spans, scans, names.size());

        TypeInference judge = new TypeInference(layouts, dialect, profiles);
        Map<Integer, TypeInference.Verdict> verdicts = new LinkedHashMap<>();
        for (int j = 0; j < names.size(); j++) {
            if (!layouts.get(0).names().get(j).isEmpty() || !profiles.get(j).isEmpty()) {
                verdicts.put(j, judge.judge(names.get(j), profiles.get(j), readings.get(j)));
            }
        }
        verdicts.values().forEach(verdict -> fields.add(verdict.field()));
        for (int i = 0; i < spans.size(); i++) {
            SplitScan.Span span = spans.get(i);
            List<TextSplit.Slot> slots = new ArrayList<>();
            verdicts.forEach((j, verdict) -> slots.add(new TextSplit.Slot(
                    span.places()[j], verdict.field().type(), verdict.decimalComma(), readings.get(j))));
            parts.add(new TextSplit(
                    span.layout().grid(), scans.get(i).start(), scans.get(i).rows(), slots, dialect.notMissing()));
        }
        describe(scans.stream().mapToLong(SplitScan::blanks).sum());
    }

    @Override
    public List<Field> fields() {
        return fields;
    }

    @Override
    public long[] rowsByFile() {
        Map<DataFile, Long> rows = new LinkedHashMap<>();
        parts.forEach(part -> rows.merge(part.file(), part.rows(), Long::sum));
        return rows.values().stream().mapToLong(Long::longValue).toArray();
    }

    @Override
    public List<String> notes() {
        return notes;
    }

    @Override
    public List<Notice> warnings() {
        return warnings;
    }

    @Override
    public String hint() {
        return " " + notes.get(0) + " If that is wrong, set data.header or "
                + (layouts.get(0).grid().isRigid() ? "data.separator." : "data.sheet.");
    }

    @Override
    public Batches read(int[] wanted) {
        return workers.read(parts, wanted);
    }

    /** An unnamed column is called column1, column2 and so on, by its place. */
    private static List<String> names(HeaderLayout layout) {
        List<String> names = layout.names();
        return IntStream.range(0, names.size())
                .mapToObj(i -> names.get(i).isEmpty() ? "column" + (i + 1) : names.get(i))
                .toList();
    }

    private List<SplitScan.Span> spans(HeaderLayout layout, List<String> names) {
        DataFile file = layout.grid().file();
        int[] places = Headers.alignNames(layouts.get(0).grid().file(), names, file, names(layout));
        boolean split = !workers.onDriver()
                && layout.lastLine() == Long.MAX_VALUE
                && layout.grid() instanceof TextFile text
                && text.encoding().isSplittable();
        List<SplitScan.Span> spans = new ArrayList<>();
        long from = layout.start();
        // The last span is left a few bytes, as the file's length counts its byte-order mark and positions do not.
        for (; split && from + workers.partBytes() + 4 < file.length(); from += workers.partBytes()) {
            spans.add(new SplitScan.Span(layout, places, from, from + workers.partBytes(), spans.isEmpty()));
        }
        spans.add(new SplitScan.Span(layout, places, from, Long.MAX_VALUE, spans.isEmpty()));
        return spans;
    }

    /** Adds the scans up in order, which gives their lines their true numbers. */
    private List<ColumnStatistics> merge(List<SplitScan.Span> spans, List<SplitScan> scans, int width) {
        List<ColumnStatistics> profiles =
                Stream.generate(ColumnStatistics::new).limit(width).toList();
        Map<String, Notice> doubts = new TreeMap<>();
        int file = -1;
        long passed = 0;
        for (int i = 0; i < spans.size(); i++) {
            HeaderLayout layout = spans.get(i).layout();
            if (spans.get(i).known()) {
                file++;
                passed = layout.passed();
            }
            SplitScan scan = scans.get(i);
            CellSource grid = layout.grid();
            if (scan.fault() != null) {
                throw new InputException(
                        "On " + grid.place(passed + scan.fault().line()) + ", "
                                + scan.fault().text());
            }
            for (int j = 0; j < width; j++) {
                profiles.get(j).add(scan.profiles().get(j), file, passed);
            }
            if (scan.swallowing() > 0) {
                doubts.putIfAbsent(
                        "quote",
                        NoticeCode.LONG_QUOTE.of(
                                "On " + grid.place(passed + scan.swallowing()) + ", a quoted field runs over what look"
                                        + " like whole rows. If its quotes are plain text, set data.quote = none."));
            }
            if (scan.total() != null) {
                doubts.put(
                        "total " + file,
                        NoticeCode.TOTAL_ROW.of("The last row, on "
                                + grid.place(passed + scan.total().line()) + ", starts with "
                                + scan.total().text()
                                + " and is read as data. If it sums up the others, leave it out with data.last-line."));
            } else if (scan.rows() > 0) {
                doubts.remove("total " + file);
            }
            passed += scan.lines();
        }
        warnings.addAll(doubts.values());
        return profiles;
    }

    private void describe(long blanks) {
        HeaderLayout first = layouts.get(0);
        warnings.addAll(first.grid().warnings());
        notes.add(first.grid().file().name() + " is read as " + first.grid().description() + ", with "
                + (first.header() == 0 ? "no header" : "the header on line " + first.header())
                + (first.titles() > 0 ? " below " + MessageText.count(first.titles(), "title line") : "") + ".");
        if (layouts.size() > 1) {
            notes.add("It is the first of " + MessageText.count(layouts.size(), "file")
                    + ", read in the order of their paths.");
        }
        if (blanks > 0) {
            notes.add(MessageText.count(blanks, "blank row") + " skipped.");
        }
    }
}

package dev.flypaper.io.text;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Field;
import dev.flypaper.io.input.ColumnReadOptions;
import dev.flypaper.io.input.CsvOptions;
import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.DataFiles;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.io.input.Headers;
import dev.flypaper.io.input.Input;
import dev.flypaper.io.input.SplitRunner;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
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
public final class TextInput {
    private final SplitRunner runner;
    private final List<HeaderLayout> layouts;

    private final List<Notice> warnings = new ArrayList<>();

    /** Finds how to walk the cells of a file. */
    public interface Detector extends Serializable {
        CellSource detect(DataFile file, DataOptions options) throws IOException;
    }

    private TextInput(SplitRunner runner, List<HeaderLayout> layouts) {
        this.runner = runner;
        this.layouts = layouts;
    }

    public static Input open(DataFiles data, DataOptions options, Detector detector) {
        SplitRunner runner = data.runner();
        List<DataFile> files = data.files();
        List<HeaderLayout> layouts = (files.size() > 1 ? runner : runner.driverOnly())
                .map(files, file -> file.reading(() -> HeaderLayout.detect(detector.detect(file, options), options)));
        return new TextInput(runner, layouts).scan(files, options);
    }

    private Input scan(List<DataFile> files, DataOptions options) {
        CsvOptions dialect = options.dialect();
        List<String> names = names(layouts.get(0));
        List<ColumnReadOptions> readings = ColumnReadOptions.of(names, options);
        List<SplitScan.Span> spans = layouts.stream()
                .flatMap(layout -> spans(layout, names).stream())
                .toList();
        List<SplitScan> scans = SplitScan.all(runner, spans, readings);
        List<ColumnStatistics> statistics = merge(spans, scans, names.size());

        TypeInference inference = new TypeInference(layouts, dialect, statistics);
        Map<Integer, TypeInference.InferredType> types = new LinkedHashMap<>();
        for (int j = 0; j < names.size(); j++) {
            if (!layouts.get(0).names().get(j).isEmpty() || !statistics.get(j).isEmpty()) {
                types.put(j, inference.infer(names.get(j), statistics.get(j), readings.get(j)));
            }
        }
        List<Field> fields =
                types.values().stream().map(TypeInference.InferredType::field).toList();
        List<TextSplit> parts = new ArrayList<>();
        for (int i = 0; i < spans.size(); i++) {
            SplitScan.Span span = spans.get(i);
            List<TextSplit.Slot> slots = new ArrayList<>();
            types.forEach((j, inferred) -> slots.add(new TextSplit.Slot(
                    span.places()[j], inferred.field().type(), inferred.decimalComma(), readings.get(j))));
            parts.add(new TextSplit(
                    span.layout().source(), scans.get(i).start(), scans.get(i).rows(), slots, dialect.notMissing()));
        }
        List<String> notes =
                describe(scans.stream().mapToLong(SplitScan::blanks).sum());
        CellSource first = layouts.get(0).source();
        warnings.addAll(first.warnings());
        String hint = " " + notes.get(0) + " If that is wrong, set data.header or "
                + (first.isRigid() ? "data.separator." : "data.sheet.");
        return runner.input(files, fields, parts, notes).withAdvice(warnings, hint);
    }

    /** An unnamed column is called column1, column2 and so on, by its place. */
    private static List<String> names(HeaderLayout layout) {
        List<String> names = layout.names();
        return IntStream.range(0, names.size())
                .mapToObj(i -> names.get(i).isEmpty() ? "column" + (i + 1) : names.get(i))
                .toList();
    }

    private List<SplitScan.Span> spans(HeaderLayout layout, List<String> names) {
        DataFile file = layout.source().file();
        int[] places = Headers.alignNames(layouts.get(0).source().file(), names, file, names(layout));
        long[] starts =
                !runner.onDriver() && layout.lastLine() == Long.MAX_VALUE && layout.source() instanceof TextFile text
                        ? text.splitStarts(layout.start(), runner.splitBytes())
                        : new long[] {layout.start()};
        return IntStream.range(0, starts.length)
                .mapToObj(k -> new SplitScan.Span(
                        layout, places, starts[k], k + 1 < starts.length ? starts[k + 1] : Long.MAX_VALUE, k == 0))
                .toList();
    }

    /** Adds the scans up in order, which gives their lines their true numbers. */
    private List<ColumnStatistics> merge(List<SplitScan.Span> spans, List<SplitScan> scans, int width) {
        List<ColumnStatistics> statistics =
                Stream.generate(ColumnStatistics::new).limit(width).toList();
        Map<String, Notice> doubts = new TreeMap<>();
        TotalRows totals = new TotalRows();
        int file = -1;
        long passed = 0;
        for (int i = 0; i < spans.size(); i++) {
            HeaderLayout layout = spans.get(i).layout();
            if (spans.get(i).known()) {
                file++;
                passed = layout.passed();
                if (layout.subheaders() > 0) {
                    doubts.putIfAbsent(
                            "header",
                            NoticeCode.SECOND_HEADER.of(
                                    "The table is read from " + layout.source().place(passed + 1) + " on, since the "
                                            + (layout.subheaders() == 1 ? "row above it seems" : "rows above it seem")
                                            + " to describe the columns. Set data.first-line = " + (passed + 1)
                                            + " to confirm that, or change it."));
                }
            }
            SplitScan scan = scans.get(i);
            CellSource source = layout.source();
            if (scan.fault() != null) {
                throw new InputException(
                        "On " + source.place(passed + scan.fault().line()) + ", "
                                + scan.fault().text());
            }
            for (int j = 0; j < width; j++) {
                statistics.get(j).add(scan.statistics().get(j), file, passed);
            }
            if (scan.swallowing() > 0) {
                doubts.putIfAbsent(
                        "quote",
                        NoticeCode.LONG_QUOTE.of("On " + source.place(passed + scan.swallowing())
                                + ", a quoted field runs over what look"
                                + " like whole rows. If its quotes are plain text, set data.quote = none."));
            }
            totals.add(scan.totals(), file, passed);
            passed += scan.lines();
        }
        warnings.addAll(doubts.values());
        totals.warning(layouts).ifPresent(warnings::add);
        return statistics;
    }

    private List<String> describe(long blanks) {
        HeaderLayout first = layouts.get(0);
        List<String> notes = new ArrayList<>();
        notes.add(first.source().file().name() + " is read as " + first.source().description() + ", with "
                + (first.header() == 0 ? "no header" : "the header on line " + first.header())
                + (first.titles() > 0 ? " below " + MessageText.count(first.titles(), "title line") : "") + ".");
        if (layouts.size() > 1) {
            notes.add("It is the first of " + MessageText.count(layouts.size(), "file")
                    + ", read in the order of their paths.");
        }
        if (blanks > 0) {
            notes.add(MessageText.count(blanks, "blank row") + " skipped.");
        }
        return notes;
    }
}

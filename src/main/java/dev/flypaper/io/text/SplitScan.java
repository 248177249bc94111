package dev.flypaper.io.text;

import dev.flypaper.io.input.ColumnReadOptions;
import dev.flypaper.io.input.SplitRunner;
import dev.flypaper.spark.SparkTaskRunner;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The first pass over one span of a source. Its lines are counted from its start.
 *
 * @param start the position of its first record
 * @param end the position after its last
 * @param blanks rows that hold separators and nothing else
 * @param swallowing the first line whose quoted field looks like whole rows, or 0
 *
 * @param fault what stopped it, if anything did
 */
record SplitScan(
        long start,
        long end,
        long lines,
        long rows,
        long blanks,
        List<ColumnStatistics> statistics,
        long swallowing,
        TotalRows totals,
        ColumnStatistics.@Nullable Example fault)
        implements Serializable {

    /**
     * The records that start from one position up to another.
     *
     * @param places the cell that holds each column
     * @param known whether a record is known to start at {@code from}; if not, the next line is assumed to start one
     */
    record Span(HeaderLayout layout, int[] places, long from, long to, boolean known) implements Serializable {
        Span startingAt(long position) {
            return new Span(layout, places, position, to, true);
        }
    }

    /** A malformed record is returned and not thrown, since it may come only of a wrong assumption. */
    static SplitScan of(Span span, List<ColumnReadOptions> readings) {
        List<ColumnStatistics> statistics =
                Stream.generate(ColumnStatistics::new).limit(span.places.length).toList();
        HeaderLayout layout = span.layout;
        long start = span.from;
        try (RecordReader row = layout.source().open(span.known ? span.from : span.from - 1)) {
            if (!span.known) {
                row.skipLine();
                start = row.position();
            }
            CellParser cell = new CellParser();
            long rows = 0;
            long blanks = 0;
            long swallowing = 0;
            TotalRows totals = new TotalRows();
            // A file with a last line is one span, whose lines are therefore known.
            long lastLine = layout.lastLine() - layout.passed();
            while (row.position() < span.to && row.lines() < lastLine && row.next() && row.line() <= lastLine) {
                if (row.isBlank()) {
                    blanks += row.width() > 1 ? 1 : 0;
                    continue;
                }
                layout.check(row);
                rows++;
                swallowing = swallowing == 0 && row.swallowsRows() ? row.line() : swallowing;
                boolean labelled = false;
                for (int j = 0; j < span.places.length; j++) {
                    int place = span.places[j];
                    read(row, place, readings.get(j), cell);
                    statistics.get(j).add(cell, row, place);
                    if (!labelled && j < TotalRows.LABEL_COLUMNS && cell.kind == CellParser.Kind.WORD) {
                        totals.add(row.text(place), row.line());
                        labelled = true;
                    }
                }
            }
            return new SplitScan(
                    start, row.position(), row.lines(), rows, blanks, statistics, swallowing, totals, null);
        } catch (RecordReader.MalformedRecordException e) {
            return new SplitScan(
                    start,
                    -1,
                    0,
                    0,
                    0,
                    List.of(),
                    0,
                    new TotalRows(),
                    new ColumnStatistics.Example(0, e.line, String.valueOf(e.getMessage())));
        } catch (IOException | RuntimeException e) {
            throw layout.source().file().unreadable(e);
        }
    }

    /** Reads a cell, which becomes empty if it is surely one of the job's codes for a missing value. */
    static void read(RecordReader row, int place, ColumnReadOptions reading, CellParser cell) {
        row.read(place, cell);
        if (!reading.flags().isEmpty() && (cell.kind == CellParser.Kind.WORD || cell.trailingMinus)) {
            readUnflagged(row.text(place), reading, cell);
        }
        if (reading.words().isEmpty()) {
            return;
        }
        boolean sure = cell.kind.isNumber() && cell.kind != CellParser.Kind.EITHER;
        if ((sure && reading.isMissing(cell.value(cell.kind == CellParser.Kind.COMMA)))
                || reading.words().contains(row.text(place))) {
            cell.set(CellParser.Kind.EMPTY, Double.NaN);
        }
    }

    /**
     * Scans spans in parallel. A line break inside quotes makes a span's assumption wrong, which shows as a start that
     * is not the end of the span before; such spans are scanned again, until every one follows on or a fault is sure.
     */
    static List<SplitScan> all(SplitRunner runner, List<Span> spans, List<ColumnReadOptions> readings) {
        SparkTaskRunner.Task<Span, SplitScan> task = span -> of(span, readings);
        List<SplitScan> scans = new ArrayList<>(runner.map(spans, task));
        while (true) {
            Map<Integer, Span> again = new LinkedHashMap<>();
            for (int i = 1; i < scans.size(); i++) {
                SplitScan before = scans.get(i - 1);
                if (before.fault != null && again.isEmpty()) {
                    return scans;
                }
                if (!spans.get(i).known
                        && before.fault == null
                        && !again.containsKey(i - 1)
                        && before.end != scans.get(i).start) {
                    again.put(i, spans.get(i).startingAt(before.end));
                }
            }
            if (again.isEmpty()) {
                return scans;
            }
            Iterator<SplitScan> redone =
                    runner.map(List.copyOf(again.values()), task).iterator();
            again.keySet().forEach(i -> scans.set(i, redone.next()));
        }
    }

    /** Reads a cell without the job's flags at its end, if a number or a code for a missing value is left. */
    private static void readUnflagged(String text, ColumnReadOptions reading, CellParser cell) {
        String rest = text;
        for (String before = ""; !rest.equals(before); ) {
            before = rest;
            for (String flag : reading.flags()) {
                rest = rest.endsWith(flag) ? RecordReader.trim(rest.substring(0, rest.length() - flag.length())) : rest;
            }
        }
        cell.read(rest);
        if (!cell.kind.isNumber()) {
            // Only after a space, or a label that happens to end like a flag could be lost.
            cell.read(reading.words().contains(rest) && text.startsWith(rest + " ") ? "" : text);
        }
    }
}

package dev.flypaper.data.text;

import dev.flypaper.data.column.Labels;
import dev.flypaper.data.column.Reading;
import dev.flypaper.data.file.Storage;
import dev.flypaper.data.file.Workers;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The first pass over one span of a grid. Its lines are counted from its start.
 *
 * @param start the position of its first record
 * @param end the position after its last
 * @param blanks rows that hold separators and nothing else
 * @param swallowing the first line whose quoted field looks like whole rows, or 0
 * @param total the last row, if it looks like a total
 * @param fault what stopped it, if anything did
 */
record Scan(
        long start,
        long end,
        long lines,
        long rows,
        long blanks,
        List<Profile> profiles,
        long swallowing,
        Profile.@Nullable Example total,
        Profile.@Nullable Example fault)
        implements Serializable {

    private static final Pattern TOTAL =
            Pattern.compile("(?i)(grand )?(totals?|totale|totaal|sum|summe|gesamt|insgesamt|average)\\b.{0,30}");

    /**
     * The records that start from one position up to another.
     *
     * @param places the cell that holds each column
     * @param known whether a record is known to start at {@code from}; if not, the next line is assumed to start one
     */
    record Span(Layout layout, int[] places, long from, long to, boolean known) implements Serializable {
        Span startingAt(long position) {
            return new Span(layout, places, position, to, true);
        }
    }

    /** A misread is returned and not thrown, since it may come only of a wrong assumption. */
    static Scan of(Storage storage, Span span, List<Reading> readings) {
        List<Profile> profiles =
                Stream.generate(Profile::new).limit(span.places.length).toList();
        Layout layout = span.layout;
        long start = span.from;
        try (Cursor row = layout.grid().open(storage, span.known ? span.from : span.from - 1)) {
            if (!span.known && row instanceof Delimited text) {
                text.skipLine();
                start = row.position();
            }
            Cell cell = new Cell();
            long rows = 0;
            long blanks = 0;
            long swallowing = 0;
            Profile.Example total = null;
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
                total = null;
                boolean leading = true;
                for (int j = 0; j < span.places.length; j++) {
                    int place = span.places[j];
                    read(row, place, readings.get(j), cell);
                    profiles.get(j).add(cell, row, place);
                    if (leading
                            && cell.kind == Cell.Kind.WORD
                            && TOTAL.matcher(row.text(place)).matches()) {
                        total = new Profile.Example(0, row.line(), Labels.quoted(row.text(place)));
                    }
                    leading &= cell.kind == Cell.Kind.EMPTY;
                }
            }
            return new Scan(start, row.position(), row.lines(), rows, blanks, profiles, swallowing, total, null);
        } catch (Cursor.Misread e) {
            return new Scan(
                    start,
                    -1,
                    0,
                    0,
                    0,
                    List.of(),
                    0,
                    null,
                    new Profile.Example(0, e.line, String.valueOf(e.getMessage())));
        } catch (IOException | RuntimeException e) {
            throw layout.grid().file().unreadable(e);
        }
    }

    /** Reads a cell, which becomes empty if it is surely one of the job's codes for a missing value. */
    static void read(Cursor row, int place, Reading reading, Cell cell) {
        row.read(place, cell);
        if (reading.words().isEmpty()) {
            return;
        }
        boolean sure = cell.kind.isNumber() && cell.kind != Cell.Kind.EITHER;
        if ((sure && reading.isMissing(cell.value(cell.kind == Cell.Kind.COMMA)))
                || reading.words().contains(row.text(place))) {
            cell.set(Cell.Kind.EMPTY, Double.NaN);
        }
    }

    /**
     * Scans spans in parallel. A line break inside quotes makes a span's assumption wrong, which shows as a start that
     * is not the end of the span before; such spans are scanned again, until every one follows on or a fault is sure.
     */
    static List<Scan> all(Workers workers, List<Span> spans, List<Reading> readings) {
        Workers.Task<Span, Scan> task = (storage, span) -> of(storage, span, readings);
        List<Scan> scans = new ArrayList<>(workers.map(spans, task));
        while (true) {
            Map<Integer, Span> again = new LinkedHashMap<>();
            for (int i = 1; i < scans.size(); i++) {
                Scan before = scans.get(i - 1);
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
            Iterator<Scan> redone =
                    workers.map(List.copyOf(again.values()), task).iterator();
            again.keySet().forEach(i -> scans.set(i, redone.next()));
        }
    }
}

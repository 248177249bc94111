package dev.flypaper.io.text;

import dev.flypaper.io.input.CsvOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The first rows that are not blank, from which the layout is detected.
 *
 * @param fault what cut the sample short, if anything did
 */
record HeadRows(List<Line> lines, RecordReader.@Nullable MalformedRecordException fault) {
    private static final int ROWS = 200;
    private static final int BYTES = 1 << 20;

    /**
     * One record.
     *
     * @param number its line in the file
     * @param start its position
     * @param passed how many lines end with it or before it
     * @param end the next record's position
     * @param values how many cells hold a number, a truth or a word for a missing value
     */
    record Line(long number, long start, long passed, long end, List<String> cells, int values, boolean quoted) {
        int width() {
            return cells.size();
        }

        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }

        /** Whether its only values are years. */
        boolean isHeading() {
            return values
                    == cells.stream()
                            .filter(cell -> cell.matches("(19|20)\\d\\d"))
                            .count();
        }

        /** An empty first cell counts when others follow, since it heads an index. */
        int filled() {
            int filled = (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
            return cells.size() > 1 && cells.get(0).isEmpty() && !cells.get(1).isEmpty() ? filled + 1 : filled;
        }
    }

    /** From the header on, if the job says where that is. */
    static HeadRows of(CellSource source, CsvOptions dialect) throws IOException {
        List<Line> lines = new ArrayList<>();
        CellParser cell = new CellParser();
        try (RecordReader reader = source.open(0)) {
            if (reader instanceof CsvTokenizer text) {
                text.beLenient();
            }
            long start = 0;
            // The limits count from the first row, if the job says where that is.
            long above = 0;
            long aboveBytes = 0;
            while (lines.size() - above < ROWS
                    && (lines.size() - above < 3 || start - aboveBytes < BYTES)
                    && reader.next()
                    && reader.line() <= dialect.lastLine()) {
                boolean declaration = reader.line() == 1 && reader.text(0).matches("sep=.?");
                if (reader.line() >= dialect.header() && !reader.isBlank() && !declaration) {
                    List<String> cells = new ArrayList<>();
                    int values = 0;
                    for (int i = 0; i < reader.width(); i++) {
                        cells.add(reader.text(i));
                        reader.read(i, cell);
                        values += cell.kind == CellParser.Kind.WORD || cell.kind == CellParser.Kind.EMPTY ? 0 : 1;
                    }
                    lines.add(new Line(
                            reader.line(),
                            start,
                            reader.lines(),
                            reader.position(),
                            cells,
                            values,
                            reader.isQuoted(0)));
                }
                start = reader.position();
                if (reader.line() < dialect.firstLine()) {
                    above = lines.size();
                    aboveBytes = start;
                }
            }
            return new HeadRows(lines, null);
        } catch (RecordReader.MalformedRecordException e) {
            return new HeadRows(lines, e);
        }
    }

    /** The commonest width, and the earliest of equally common ones. */
    static int commonWidth(List<Line> lines) {
        Map<Integer, Integer> counts = new LinkedHashMap<>();
        lines.forEach(line -> counts.merge(line.width(), 1, Integer::sum));
        return counts.isEmpty()
                ? 0
                : Collections.max(counts.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
    }

    /** How well a separator fits: mostly by the rows of the commonest width, and then by the numbers found. */
    long agreement() {
        List<Line> table = lines.stream().dropWhile(line -> line.width() == 1).toList();
        int width = commonWidth(table);
        if (width < 2) {
            return 0;
        }
        List<Line> agreeing =
                table.stream().filter(line -> line.width() == width).toList();
        return 2L * agreeing.size() + (agreeing.stream().anyMatch(line -> line.values > 0) ? 1 : 0);
    }

    /**
     * Whether these rows, split at spaces, are a table that the best other separator missed. Spaces are common inside
     * values, so every row must fit, and the other separator must leave the header whole.
     */
    boolean isTableHiddenIn(HeadRows other) {
        if (lines.size() < 2 || other.lines.isEmpty() || (other.lines.get(0).width() > 1 && !lines.get(0).quoted)) {
            return false;
        }
        Line header = lines.get(0);
        List<Line> rows = lines.subList(1, lines.size());
        int width = commonWidth(rows);
        // R gives its row names no header.
        boolean headed =
                header.width() == width || (header.width() == width - 1 && (header.quoted || header.width() > 1));
        boolean oneColumn = other.lines.stream().skip(1).allMatch(line -> line.width() == 1 && line.values == 1);
        boolean punctuated =
                lines.stream().flatMap(line -> line.cells.stream()).anyMatch(cell -> cell.matches(".*[,;|\t]"));
        boolean otherFits = other.lines.get(0).width() > 1
                && other.lines.stream()
                        .allMatch(line -> line.width() == other.lines.get(0).width());
        return width > 1
                && headed
                && !oneColumn
                && !otherFits
                && (header.quoted || !punctuated)
                && rows.stream().allMatch(row -> row.width() == width)
                && rows.stream().anyMatch(row -> row.values > 0);
    }
}

package dev.flypaper.io.text;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Labels;
import dev.flypaper.io.input.CsvOptions;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.message.MessageText;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Where a source's table lies.
 *
 * @param names of the columns; empty for an unnamed one
 * @param header its line, or 0
 * @param titles how many lines above it hold something
 * @param subheaders how many lines below it were found to be further headers
 * @param start the position of the first row
 * @param passed how many lines come before that
 * @param least the fewest cells that a row may have
 * @param most the most cells that a row may have
 */
record HeaderLayout(
        CellSource source,
        List<String> names,
        long header,
        int titles,
        int subheaders,
        long start,
        long passed,
        int least,
        int most,
        long lastLine)
        implements Serializable {

    private static final int MOST_SUBHEADERS = 2;
    private static final Pattern PHRASE = Pattern.compile("(?s).*?\\p{L}{3}");

    static HeaderLayout detect(CellSource source, DataOptions options) throws IOException {
        CsvOptions dialect = options.dialect();
        HeadRows sample = HeadRows.of(source, dialect);
        List<HeadRows.Line> lines = sample.lines();
        RecordReader.MalformedRecordException fault = sample.fault();
        List<HeadRows.Line> table = lines.stream()
                .filter(line -> line.number() >= dialect.firstLine())
                .toList();
        if (table.isEmpty()) {
            throw fault != null
                    ? new InputException("On " + source.place(fault.line) + ", " + fault.getMessage())
                    : source.file()
                            .fault("is empty"
                                    + (dialect.firstLine() > 0
                                            ? " from line " + dialect.firstLine() + " (data.first-line) on."
                                            : dialect.header() > 0
                                                    ? " from line " + dialect.header() + " (data.header) on."
                                                    : "."));
        }
        HeadRows.Line first = table.get(0);
        if (dialect.header() == 0) {
            int width = source.isRigid()
                    ? first.width()
                    : lines.stream().mapToInt(HeadRows.Line::width).max().orElse(0);
            return new HeaderLayout(
                    source,
                    Collections.nCopies(width, ""),
                    0,
                    0,
                    0,
                    first.start(),
                    first.number() - 1,
                    width,
                    width,
                    dialect.lastLine());
        }
        int index = dialect.header() > 0 ? 0 : findHeader(lines, source.isRigid());
        HeadRows.Line header = lines.get(index);
        if (dialect.firstLine() > 0 && header.number() >= dialect.firstLine()) {
            throw new InputException(
                    "The header seems to be on " + source.place(header.number())
                            + ", which is not above data.first-line. Set data.header to the header's line, or to 0 if there is none.");
        }
        int subheaders = dialect.firstLine() > 0 ? 0 : countSubheaders(lines.subList(index + 1, lines.size()), options);
        List<HeadRows.Line> rows =
                dialect.firstLine() > 0 ? table : lines.subList(index + 1 + subheaders, lines.size());
        boolean skips = dialect.firstLine() > 0 || subheaders > 0;
        if (dialect.header() < 0 && isData(header)) {
            throw new InputException(
                    "The header seems to be missing: " + source.place(header.number()) + " holds values ("
                            + Labels.quoted(String.join(" | ", header.cells()))
                            + "). Set data.header to the header's line, or to 0 if there is none"
                            + (source.isRigid() ? ", and check data.separator." : "."));
        }
        List<String> names = new ArrayList<>(header.cells());
        names.replaceAll(name -> name.replaceAll("\\s*\\R\\s*", " "));
        int width = HeadRows.commonWidth(rows);
        if (source.isRigid() && width == names.size() + 1 && hasRowNames(source, header, rows)) {
            names.add(0, "");
        }
        int least = names.size();
        while (least > 1 && names.get(least - 1).isEmpty()) {
            least--;
        }
        // Rows may end with more separators than the header, if they do so as a rule.
        int named = names.size();
        boolean padded = rows.size() > 1
                && rows.stream()
                        .allMatch(row -> row.cells().stream().skip(named).allMatch(String::isEmpty));
        int most = Math.max(named, padded ? width : 0);
        if (width > 0 && width < named) {
            most = Math.max(least, width);
        }
        boolean filled = false;
        for (int i = least; i < named; i++) {
            int column = i;
            filled |= rows.stream()
                    .anyMatch(row ->
                            row.width() > column && !row.cells().get(column).isEmpty());
        }
        return new HeaderLayout(
                source,
                names,
                header.number(),
                index,
                subheaders,
                skips ? rows.get(0).start() : header.end(),
                skips ? rows.get(0).number() - 1 : header.passed(),
                filled ? most : least,
                most,
                dialect.lastLine());
    }

    /** The fullest of the rows that come before the first with values, leaving out sparse ones such as titles. */
    private static int findHeader(List<HeadRows.Line> lines, boolean rigid) {
        int[] filled = lines.stream().mapToInt(HeadRows.Line::filled).toArray();
        int[] sorted = Arrays.stream(filled).sorted().toArray();
        int usual = sorted[Math.max(sorted.length * 3 / 4, sorted.length - 20)];
        int width = HeadRows.commonWidth(lines);
        boolean anyValues = lines.stream().anyMatch(line -> line.values() > 0);
        int best = -1;
        for (int i = 0; i < lines.size(); i++) {
            HeadRows.Line line = lines.get(i);
            if (2 * filled[i] <= usual) {
                continue;
            }
            if (best < 0) {
                best = i;
                continue;
            }
            HeadRows.Line held = lines.get(best);
            boolean full = filled[best] >= usual;
            // Notes such as "Year,2020" hold values too, but are narrower than the table.
            boolean note = !full && filled[i] < usual && (held.values() > 0 || (rigid && line.width() < width));
            // A header may hold years, but then a blank line must set it apart from the title.
            boolean apart = !full && line.number() > held.passed() + 1 && line.isHeading();
            if (line.values() > 0 && !note && !apart) {
                break;
            }
            boolean fits = rigid && line.width() == width && held.width() != width && !held.quoted();
            if (filled[i] > filled[best] ? !note : line.values() == 0 && anyValues && (fits || !held.isHeading())) {
                best = i;
            }
        }
        return Math.max(best, 0);
    }

    /** A header may be made of years, or count from 0 as pandas does, but it holds no fractions and no repeats. */
    private static boolean isData(HeadRows.Line line) {
        List<String> cells =
                line.cells().stream().filter(cell -> !cell.isEmpty()).toList();
        boolean counted =
                IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).equals(String.valueOf(i)));
        return line.values() == cells.size() && !counted && !line.isHeading();
    }

    /** R's write.table starts each row with a name, quoted or else its number, and gives that column no header. */
    private static boolean hasRowNames(CellSource source, HeadRows.Line header, List<HeadRows.Line> rows) {
        boolean quoted = header.quoted()
                && rows.stream().allMatch(HeadRows.Line::quoted)
                && rows.stream().map(row -> row.cells().get(0)).distinct().count() == rows.size();
        boolean numbered = source instanceof TextFile text
                && text.separator() == ' '
                && IntStream.range(0, rows.size())
                        .allMatch(i -> rows.get(i).cells().get(0).equals(String.valueOf(i + 1)));
        return (quoted || numbered)
                && rows.stream()
                        .anyMatch(row -> !row.cells().get(row.width() - 1).isEmpty());
    }

    /**
     * How many of the first rows describe the columns, as in files of the Census Bureau or of Qualtrics. Such a row has a
     * different phrase in each of two or more columns of numbers, where codes for a missing value would repeat. A job that
     * lists those phrases in data.missing keeps the row.
     */
    private static int countSubheaders(List<HeadRows.Line> rows, DataOptions options) {
        int count = (int) rows.stream().takeWhile(row -> row.values() == 0).count();
        List<HeadRows.Line> below = rows.subList(count, rows.size());
        if (count == 0 || count > MOST_SUBHEADERS || below.size() < 2) {
            return 0;
        }
        CellParser parser = new CellParser();
        int[] numeric = IntStream.range(0, HeadRows.commonWidth(below))
                .filter(column -> 2
                                * below.stream()
                                        .filter(row -> {
                                            parser.read(row.cell(column));
                                            return parser.kind.isNumber();
                                        })
                                        .count()
                        > below.size())
                .toArray();
        Set<String> codes = new HashSet<>(options.missing());
        options.missingIn().values().forEach(codes::addAll);
        boolean phrases = numeric.length > 1
                && rows.subList(0, count).stream()
                        .allMatch(row -> numeric.length
                                == Arrays.stream(numeric)
                                        .mapToObj(row::cell)
                                        .filter(cell -> PHRASE.matcher(cell).lookingAt() && !codes.contains(cell))
                                        .distinct()
                                        .count());
        return phrases ? count : 0;
    }

    /** Refuses a row whose cells cannot be matched to the columns. */
    void check(RecordReader row) {
        if (!source.isRigid()) {
            return;
        }
        boolean beyond = false;
        for (int i = names.size(); i < row.width(); i++) {
            beyond |= !row.isEmpty(i);
        }
        if (row.width() < least || row.width() > most || beyond) {
            throw new RecordReader.MalformedRecordException(
                    row.line(),
                    "the row is ragged: it has " + MessageText.count(row.width(), "field") + ", but "
                            + (header == 0 ? "the first row" : "the header on line " + header) + " has "
                            + (row.width() < least ? least : Math.min(most, names.size()))
                            + ". It starts with " + Labels.quoted(row.text(0)) + ". "
                            + (row.width() < least
                                    ? "The file may be truncated; if this is a note below the table, set data.last-line to the table's last line."
                                    : "Quote any value that holds the separator, or check data.separator and data.header."));
        }
    }
}

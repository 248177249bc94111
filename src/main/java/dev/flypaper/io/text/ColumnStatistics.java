package dev.flypaper.io.text;

import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Dates;
import dev.flypaper.column.Labels;
import dev.flypaper.io.input.CodePage;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What kinds of cell a column holds, with the first example of each. Statistics of consecutive rows add up. */
@SuppressWarnings("EnumOrdinal") // Arrays by ordinal, since every cell of the file passes through here.
final class ColumnStatistics implements Serializable {
    /** A cell, by the number of its file and its line. */
    record Example(int file, long line, String text) implements Serializable {}

    /** What a cell may show besides its kind. */
    enum Mark {
        /** An ambiguous number with a dot. */
        DOTTED,
        /** An ambiguous number with a comma. */
        UNDOTTED,
        UNGROUPED,
        BRACKETED,
        TRAILING_MINUS,
        /** A word that is a number with a flag. */
        FLAGGED,
        /** A word that is neither that nor a sign for a missing value. */
        UNFLAGGED,
        /** A number other than 0 with no unit. */
        BARE,
        /** A word for a missing value that could be a label, in quotes. */
        QUOTED_NA,
        UNQUOTED_NA,
        UNQUOTED_WORD,
        /** A word that is no ISO date or timestamp. */
        UNDATED,
        /** An ISO timestamp. */
        TIMED,
        /** Not UTF-8. */
        GUESSED,
        /** Not UTF-8, and not like a Western word in Windows-1252 either. */
        FOREIGN
    }

    static final int FEW_WORDS = 3;

    /** A number and its flag, as in Eurostat's 5.4 b, a footnote's 7* or the Census Bureau's 250,000+. */
    static final Pattern FLAGGED = Pattern.compile(
            "-?[\\d.,]*\\d(?: ?([*+\u2020\u2021]+|\\(\\p{L}\\)|\\[\\p{L}])| (\\p{L}{1,3})|(?<=[.,]\\d{1,9})(\\p{L}))");

    final Map<String, Example> units = new LinkedHashMap<>();
    final Set<String> words = new HashSet<>();
    private final long[] counts = new long[CellParser.Kind.values().length];
    private final @Nullable Example[] firsts = new Example[counts.length];
    private final @Nullable Example[] marks = new Example[Mark.values().length];

    /** Whether a word such as NA or null means a missing value in a text column, where Na or Nan is a name. */
    static boolean isMissingText(String text) {
        return !text.matches("Na|Nan|Null|na|\\.[a-z]");
    }

    long count(CellParser.Kind kind) {
        return counts[kind.ordinal()];
    }

    long numbers() {
        return count(CellParser.Kind.PLAIN)
                + count(CellParser.Kind.POINT)
                + count(CellParser.Kind.COMMA)
                + count(CellParser.Kind.EITHER);
    }

    boolean isEmpty() {
        return Arrays.stream(counts).sum() == count(CellParser.Kind.EMPTY);
    }

    @Nullable
    Example first(CellParser.Kind kind) {
        return firsts[kind.ordinal()];
    }

    @Nullable
    Example first(Mark mark) {
        return marks[mark.ordinal()];
    }

    /** Counts the cell, which has been read from this column of the reader's row. */
    void add(CellParser cell, RecordReader row, int column) {
        if (counts[cell.kind.ordinal()]++ == 0) {
            firsts[cell.kind.ordinal()] = example(row, column);
        }
        if (cell.kind.isNumber()) {
            if (cell.kind == CellParser.Kind.EITHER) {
                mark(cell.dotted ? Mark.DOTTED : Mark.UNDOTTED, row, column);
            }
            if (cell.ungrouped) {
                mark(Mark.UNGROUPED, row, column);
            }
            if (cell.trailingMinus) {
                mark(Mark.TRAILING_MINUS, row, column);
            }
            if (cell.bracketed) {
                mark(Mark.BRACKETED, row, column);
            }
            if (!cell.unit.isEmpty()) {
                units.computeIfAbsent(cell.unit, unit -> example(row, column));
            } else if (first(Mark.BARE) == null && cell.value(cell.kind == CellParser.Kind.COMMA) != 0) {
                mark(Mark.BARE, row, column);
            }
        } else if (cell.kind == CellParser.Kind.WORD) {
            addWord(row, column);
        } else if (cell.kind == CellParser.Kind.ABSENT) {
            Mark mark = row.isQuoted(column) ? Mark.QUOTED_NA : Mark.UNQUOTED_NA;
            if (first(mark) == null && row.text(column).matches("NA|N/A|n/a|NULL|null")) {
                mark(mark, row, column);
            }
        }
    }

    /** Adds the statistics of later rows, whose lines were counted from just after the given one. */
    void add(ColumnStatistics later, int file, long passed) {
        UnaryOperator<Example> placed = example -> new Example(file, passed + example.line, example.text);
        for (int i = 0; i < counts.length; i++) {
            counts[i] += later.counts[i];
        }
        fill(firsts, later.firsts, placed);
        fill(marks, later.marks, placed);
        later.units.forEach((unit, example) -> units.putIfAbsent(unit, placed.apply(example)));
        later.words.stream().takeWhile(word -> words.size() < FEW_WORDS).forEach(words::add);
    }

    private static void fill(@Nullable Example[] own, @Nullable Example[] later, UnaryOperator<Example> placed) {
        for (int i = 0; i < own.length; i++) {
            Example example = later[i];
            if (own[i] == null && example != null) {
                own[i] = placed.apply(example);
            }
        }
    }

    private void addWord(RecordReader row, int column) {
        if (words.size() < FEW_WORDS) {
            words.add(example(row, column).text);
        }
        if (first(Mark.UNDATED) == null) {
            ColumnType type = Dates.typeOf(row.text(column));
            if (type != ColumnType.DATE) {
                mark(type == ColumnType.TIMESTAMP ? Mark.TIMED : Mark.UNDATED, row, column);
            }
        }
        if (first(Mark.UNFLAGGED) == null && !row.text(column).startsWith(":")) {
            mark(FLAGGED.matcher(row.text(column)).matches() ? Mark.FLAGGED : Mark.UNFLAGGED, row, column);
        }
        if (!row.isQuoted(column)) {
            mark(Mark.UNQUOTED_WORD, row, column);
        }
        if (first(Mark.FOREIGN) == null && row.isGuessed(column)) {
            mark(CodePage.isPlausible(row.text(column)) ? Mark.GUESSED : Mark.FOREIGN, row, column);
        }
    }

    private void mark(Mark mark, RecordReader row, int column) {
        if (first(mark) == null) {
            marks[mark.ordinal()] = example(row, column);
        }
    }

    private static Example example(RecordReader row, int column) {
        return new Example(0, row.line(), Labels.quoted(row.text(column)));
    }
}

package dev.flypaper.io.text;

import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Field;
import dev.flypaper.io.input.ColumnReadOptions;
import dev.flypaper.io.input.CsvOptions;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decides from the statistics what each column holds, or why that cannot be told. */
public final class TypeInference {
    /** A column, and whether its numbers have a decimal comma. */
    record InferredType(Field field, boolean decimalComma) implements Serializable {}

    /** The quoted start of a date that is not in the form 2020-01-31. */
    private static final Pattern LOCAL_DATE = Pattern.compile(
            "'(\\d\\d?[-./]\\d\\d?[-./]\\d\\d|\\d{4}[./]\\d\\d?[./]\\d|\\d\\d?[- ]?\\p{L}{3,9}[- ]?\\d\\d|\\p{L}{3,9} \\d\\d?, \\d{4})");

    private final List<HeaderLayout> layouts;
    private final CsvOptions dialect;
    private final boolean pointElsewhere;
    private final boolean commaElsewhere;

    TypeInference(List<HeaderLayout> layouts, CsvOptions dialect, List<ColumnStatistics> statistics) {
        this.layouts = layouts;
        this.dialect = dialect;
        List<ColumnStatistics> numeric = statistics.stream()
                .filter(counts -> counts.numbers() > counts.count(CellParser.Kind.WORD))
                .toList();
        pointElsewhere = numeric.stream().anyMatch(counts -> counts.count(CellParser.Kind.POINT) > 0);
        commaElsewhere = numeric.stream().anyMatch(counts -> counts.count(CellParser.Kind.COMMA) > 0);
    }

    InferredType infer(String name, ColumnStatistics counts, ColumnReadOptions reading) {
        long words = counts.count(CellParser.Kind.WORD);
        long truths = counts.count(CellParser.Kind.TRUTH);
        long numbers = counts.numbers();
        // One or two words among any numbers are likelier to be codes for missing values than labels.
        boolean numeric = numbers >= words
                || (numbers > 1 && counts.words.size() < ColumnStatistics.FEW_WORDS)
                || truths > 10 * words;
        if (reading.type() == ColumnType.TEXT || (reading.type() == null && !numeric)) {
            return new InferredType(text(name, counts, reading.type() == null), false);
        }
        ColumnStatistics.Example stray = counts.first(words > 0 ? CellParser.Kind.WORD : CellParser.Kind.TRUTH);
        if (stray != null && (words > 0 || (numbers > 0 && reading.type() == null))) {
            long others = (words > 0 ? words : truths) - 1;
            return refuse(
                    name,
                    "numbers and text",
                    at(stray, name) + " is not a number"
                            + (others > 0 ? ", like " + MessageText.count(others, "other value") + " there" : "")
                            + ". " + remedy(stray) + "; if the column is text, set data.types { \"" + name
                            + "\" = text }.");
        }
        return numbers(name, counts);
    }

    private InferredType numbers(String name, ColumnStatistics counts) {
        ColumnStatistics.Example point = counts.first(CellParser.Kind.POINT);
        ColumnStatistics.Example comma = counts.first(CellParser.Kind.COMMA);
        ColumnStatistics.Example either = counts.first(CellParser.Kind.EITHER);
        boolean given = !dialect.decimal().equals("auto");
        boolean decimalComma = given ? dialect.decimal().equals("comma") : comma != null;
        ColumnStatistics.Example against = decimalComma ? point : comma;
        if (against != null) {
            return refuse(
                    name,
                    "numbers with mixed decimal signs",
                    given || comma == null
                            ? at(against, name) + " is not a number with data.decimal = " + dialect.decimal() + "."
                            : at(comma, name) + " has a decimal comma, but " + against.text() + " on " + place(against)
                                    + " has a decimal point. Write them alike.");
        }
        List<Notice> warnings = new ArrayList<>();
        if (!given && either != null) {
            ColumnStatistics.Example undotted = counts.first(ColumnStatistics.Mark.UNDOTTED);
            ColumnStatistics.Example dotted = counts.first(ColumnStatistics.Mark.DOTTED);
            ColumnStatistics.Example doubtful = null;
            if (point == null && comma == null) {
                decimalComma = commaElsewhere && !pointElsewhere;
                boolean commas = layouts.get(0).source() instanceof TextFile file && file.separator() == ',';
                boolean settled = (commas && undotted == null) ? !decimalComma : pointElsewhere != commaElsewhere;
                doubtful = settled ? null : Objects.requireNonNullElse(undotted, either);
            }
            if (doubtful == null && counts.first(ColumnStatistics.Mark.UNGROUPED) != null) {
                // A column that groups no other thousands, as in 5678.9, may hold 1,234 as a slip for 1.234.
                doubtful = decimalComma ? dotted : undotted;
            }
            if (doubtful != null) {
                return refuse(
                        name,
                        "numbers with an unclear decimal sign",
                        at(doubtful, name) + " is ambiguous: its "
                                + (doubtful.text().contains(",") ? "comma" : "dot")
                                + " may mark decimals or thousands. Set data.decimal = point or data.decimal = comma.");
            }
        }
        List<ColumnStatistics.Example> units = new ArrayList<>(counts.units.values());
        ColumnStatistics.Example percent = counts.units.get("%");
        ColumnStatistics.Example bare = counts.first(ColumnStatistics.Mark.BARE);
        ColumnStatistics.Example hours = counts.units.get(CellParser.HOURS);
        if ((percent != null || hours != null) && bare != null) {
            units.add(bare);
        }
        if (units.size() > 1) {
            return refuse(
                    name,
                    "numbers in mixed units",
                    at(units.get(1), name) + " is not in the same unit as "
                            + units.get(0).text() + " on " + place(units.get(0)) + ". Write them in one unit.");
        }
        if (percent != null) {
            warnings.add(NoticeCode.NUMBER_FORMAT.of(
                    "The column '" + name + "' holds percentages, which are read as fractions: 50% is 0.5."));
        }
        if (hours != null) {
            warnings.add(NoticeCode.NUMBER_FORMAT.of(
                    "The column '" + name + "' holds durations, which are read as hours: 1:30:00 is 1.5."));
        }
        ColumnStatistics.Example trailing = counts.first(ColumnStatistics.Mark.TRAILING_MINUS);
        if (trailing != null) {
            warnings.add(
                    NoticeCode.NUMBER_FORMAT.of(
                            at(trailing, name)
                                    + " is read as negative. If it means \"or less\", as in the Census Bureau's tables, set data.flags = [\"-\"] to read the number alone, or list it in data.missing."));
        }
        ColumnStatistics.Example bracketed = counts.first(ColumnStatistics.Mark.BRACKETED);
        if (bracketed != null) {
            warnings.add(NoticeCode.NUMBER_FORMAT.of(
                    at(bracketed, name) + " is read as negative, as are all its numbers in brackets."));
        }
        String detail = counts.numbers() > 0
                ? "number"
                : counts.count(CellParser.Kind.TRUTH) > 0 ? "true or false, as 1 or 0" : "empty";
        if (decimalComma && (comma != null || either != null)) {
            detail += ", decimal comma";
        } else if (counts.first(ColumnStatistics.Mark.UNDOTTED) != null) {
            detail += ", commas mark thousands";
        }
        detail += counts.units.keySet().stream().map(unit -> ", in " + unit).collect(Collectors.joining());
        return new InferredType(
                new Field(name, ColumnType.NUMBER, detail + missing(counts), null, warnings), decimalComma);
    }

    private Field text(String name, ColumnStatistics counts, boolean detected) {
        ColumnStatistics.Example foreign = counts.first(ColumnStatistics.Mark.FOREIGN);
        ColumnStatistics.Example guessed = counts.first(ColumnStatistics.Mark.GUESSED);
        boolean marked = layouts.stream()
                .allMatch(layout -> layout.source() instanceof TextFile file
                        && file.encoding().name() != null);
        ColumnStatistics.Example unreadable = foreign == null && marked ? guessed : foreign;
        if (unreadable != null) {
            return Field.unusable(
                    name,
                    "text in an unknown encoding",
                    at(unreadable, name) + " is not "
                            + (marked ? "valid in the file's encoding" : "UTF-8, and does not look like Windows-1252")
                            + ". Name the code page, as in data.encoding = windows-1250, or save the file as UTF-8.");
        }
        List<Notice> warnings = new ArrayList<>();
        if (guessed != null) {
            warnings.add(NoticeCode.ENCODING.of(at(guessed, name)
                    + " is not UTF-8, and is read as Windows-1252. Set data.encoding to confirm or change that."));
        }
        // R quotes every label, so its bare NA is surely missing.
        ColumnStatistics.Example absent = counts.first(ColumnStatistics.Mark.QUOTED_NA);
        if (absent == null && counts.first(ColumnStatistics.Mark.UNQUOTED_WORD) != null) {
            absent = counts.first(ColumnStatistics.Mark.UNQUOTED_NA);
        }
        String word = absent == null ? "" : absent.text().replace("'", "");
        if (absent != null && !dialect.notMissing().contains(word)) {
            warnings.add(NoticeCode.MISSING_WORD.of(
                    at(absent, name) + " is read as missing. If it is a real label, set data.not-missing = [\"" + word
                            + "\"]; if not, list it in data.missing."));
        }
        ColumnStatistics.Example first = counts.first(CellParser.Kind.WORD);
        if (detected && first != null) {
            timeAsText(first.text(), at(first, name)).ifPresent(warnings::add);
        }
        ColumnStatistics.Example flagged = counts.first(ColumnStatistics.Mark.FLAGGED);
        if (detected && flagged != null && counts.first(ColumnStatistics.Mark.UNFLAGGED) == null) {
            warnings.add(NoticeCode.READ_AS_TEXT.of(
                    at(flagged, name) + " makes it a column of text. " + remedy(flagged) + "."));
        } else if (detected && counts.numbers() > 0) {
            warnings.add(NoticeCode.READ_AS_TEXT.of("The column '" + name + "' is read as text, although it holds "
                    + MessageText.count(counts.numbers(), "number") + ". Set data.types { \"" + name
                    + "\" = text } to confirm that, or list its words in data.missing."));
        }
        boolean dates = detected
                && counts.numbers() + counts.count(CellParser.Kind.TRUTH) == 0
                && counts.first(ColumnStatistics.Mark.UNDATED) == null;
        ColumnType dated = counts.first(ColumnStatistics.Mark.TIMED) == null ? ColumnType.DATE : ColumnType.TIMESTAMP;
        ColumnType type = dates ? dated : ColumnType.TEXT;
        return new Field(
                name, type, type.word() + (guessed == null ? "" : ", Windows-1252") + missing(counts), null, warnings);
    }

    /** What to do about a word among numbers. */
    private String remedy(ColumnStatistics.Example stray) {
        Matcher flagged = ColumnStatistics.FLAGGED.matcher(
                stray.text().substring(1, stray.text().length() - 1));
        if (flagged.matches()) {
            String flag = IntStream.rangeClosed(1, flagged.groupCount())
                    .mapToObj(flagged::group)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow();
            return "If it is a number with a flag, list every such flag, as in data.flags = [\"" + flag
                    + "\"], and the numbers are kept";
        }
        boolean firstRow = stray.line() == layouts.get(stray.file()).passed() + 1;
        return "Mend it, or list it in data.missing"
                + (firstRow ? "; if its row is a second header, set data.first-line = " + (stray.line() + 1) : "");
    }

    private static String missing(ColumnStatistics counts) {
        long missing = counts.count(CellParser.Kind.EMPTY) + counts.count(CellParser.Kind.ABSENT);
        return missing == 0 ? "" : String.format(Locale.ROOT, ", %,d missing", missing);
    }

    private static InferredType refuse(String name, String detail, String fault) {
        return new InferredType(Field.unusable(name, detail + " (unusable): " + fault, fault), false);
    }

    private String at(ColumnStatistics.Example example, String name) {
        return "On " + place(example) + ", " + example.text() + " in the column '" + name + "'";
    }

    private String place(ColumnStatistics.Example example) {
        return layouts.get(example.file()).source().place(example.line());
    }

    /** A warning if a quoted value of a text column looks like a date or a time. It starts with the given words. */
    public static Optional<Notice> timeAsText(String quoted, String where) {
        if (LOCAL_DATE.matcher(quoted).lookingAt()) {
            return Optional.of(NoticeCode.READ_AS_TEXT.of(where
                    + " is read as text, which does not sort or compare as a date does. To use it as one,"
                    + " convert it in data.columns, as with to_date(column, 'd/M/yyyy')."));
        }
        if (quoted.matches("'\\d+:\\d\\d(:[\\d.]+)?'")) {
            return Optional.of(
                    NoticeCode.READ_AS_TEXT.of(
                            where
                                    + " is a time, which is read as text. To use it as a number, take its parts in data.columns, as with double(split_part(column, ':', 1))."));
        }
        return Optional.empty();
    }
}

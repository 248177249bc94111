package dev.flypaper.io.text;

import dev.flypaper.io.input.CsvOptions;
import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.DataOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** A file of delimited text. */
public record TextFile(DataFile file, Encoding encoding, char separator, char quote, boolean backslash)
        implements CellSource {
    /** In order of preference: a comma is the likeliest to be part of a value. */
    private static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',');

    private static final Map<Character, String> NAMES =
            Map.of('\t', "tabs", ';', "semicolons", '|', "bars", ',', "commas", ' ', "spaces");

    /** The separator is the one that gives most of the first rows the same width. */
    public static TextFile detect(DataFile file, DataOptions options) throws IOException {
        CsvOptions dialect = options.dialect();
        Encoding encoding = Encoding.detect(file, dialect.encoding());
        Function<Character, TextFile> with =
                sign -> new TextFile(file, encoding, sign, dialect.quote(), dialect.backslash());
        if (dialect.separator() != null || options.format().equals("tsv")) {
            return with.apply(Objects.requireNonNullElse(dialect.separator(), '\t'));
        }
        try (InputStream stream = encoding.open(file, 0)) {
            Matcher declared = Pattern.compile("\"?sep=([\t;|,:])\"?[\r\n]")
                    .matcher(new String(stream.readNBytes(8), StandardCharsets.UTF_8));
            if (declared.lookingAt()) {
                return with.apply(declared.group(1).charAt(0));
            }
        }
        TextFile best = with.apply(',');
        long bestScore = 0;
        for (char separator : SEPARATORS) {
            TextFile candidate = with.apply(separator);
            long score = HeadRows.of(candidate, dialect).agreement();
            if (score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        TextFile spaced = with.apply(' ');
        return HeadRows.of(spaced, dialect).isTableHiddenIn(HeadRows.of(best, dialect)) ? spaced : best;
    }

    /** A file whose lines are read whole, as records of one cell. */
    public static TextFile ofLines(DataFile file, DataOptions options) throws IOException {
        return new TextFile(file, Encoding.detect(file, options.dialect().encoding()), '\1', '\0', false);
    }

    /** Where each task starts, if the text from a position on is shared out in so many bytes. */
    public long[] splitStarts(long from, long bytes) {
        // The last task is left a few bytes, as the file's length counts its byte-order mark and positions do not.
        return LongStream.iterate(
                        from, at -> at == from || (encoding.isSplittable() && at + 4 < file.length()), at -> at + bytes)
                .toArray();
    }

    @Override
    public RecordReader open(long position) throws IOException {
        return new CsvTokenizer(encoding.open(file, position), this, position);
    }

    @Override
    public boolean isRigid() {
        return true;
    }

    @Override
    public String place(long line) {
        return "line " + line + " of " + file.name();
    }

    @Override
    public String description() {
        return "text, " + encoding.description() + ", separated by "
                + NAMES.getOrDefault(separator, "'" + separator + "'");
    }
}

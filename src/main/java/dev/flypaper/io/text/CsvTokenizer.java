package dev.flypaper.io.text;

import dev.flypaper.io.input.CodePage;
import dev.flypaper.message.MessageText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;

/**
 * Splits delimited text into records, as RFC 4180 does, with any line ends. It works on bytes, so that it knows where
 * each record starts, and reads most numbers without making a string.
 */
final class CsvTokenizer implements RecordReader {
    private static final int LONGEST_RECORD = 16 << 20;
    private static final int END = -1;

    private final InputStream stream;
    private final TextFile format;
    private final Charset charset;
    private final int separator;
    private final int quote;
    private final byte[] buffer = new byte[1 << 16];
    private long bufferStart;
    private int at;
    private int limit;

    private byte[] record = new byte[1 << 10];
    private int length;
    private int[] starts = new int[16];
    private int[] ends = new int[16];
    private boolean[] quoted = new boolean[16];
    private int width;
    private long line;
    private long lines;
    private int quotedSeparators;
    private boolean lenient;

    CsvTokenizer(InputStream stream, TextFile format, long position) {
        this.stream = stream;
        this.format = format;
        charset = format.encoding().ofBytes();
        separator = format.separator();
        quote = format.quote() == 0 ? Integer.MIN_VALUE : format.quote();
        bufferStart = position;
    }

    /** Lets text follow a closing quote, as it may in a title, or under a separator that is only being tried. */
    void beLenient() {
        lenient = true;
    }

    @Override
    public void skipLine() throws IOException {
        int sign = take();
        while (sign != END && sign != '\n' && sign != '\r') {
            sign = take();
        }
        if (sign == '\r' && peek() == '\n') {
            at++;
        }
    }

    @Override
    public boolean next() throws IOException {
        if (peek() == END) {
            return false;
        }
        line = lines + 1;
        length = 0;
        width = 0;
        quotedSeparators = 0;
        int sign;
        do {
            sign = field();
        } while (sign == separator);
        if (sign == '\r' && peek() == '\n') {
            at++;
        }
        lines++;
        if (separator == ' ' && width > 1 && isEmpty(width - 1) && !quoted[width - 1]) {
            width--;
        }
        return true;
    }

    /** Reads one field, and returns the sign that ends it. */
    private int field() throws IOException {
        int start = length;
        int sign = take();
        while (sign == ' ' || (sign == '\t' && separator != '\t')) {
            sign = take();
        }
        // Excel's ="007" keeps leading zeros.
        if (sign == '=' && peek() == quote) {
            sign = take();
        }
        boolean inQuotes = sign == quote;
        if (inQuotes) {
            sign = quotedText(start);
        }
        for (; sign != separator && sign != '\n' && sign != '\r' && sign != END; sign = take()) {
            if (inQuotes && sign > ' ' && !lenient) {
                throw new MalformedRecordException(
                        line,
                        "text follows a closing quote" + (lines + 1 > line ? " on a later line" : "")
                                + ". Close each quoted field, and double any quote inside it; or set data.escape = backslash, or data.quote = none. If spaces part the columns, set data.separator = space.");
            }
            append(sign, start);
        }
        if (width == starts.length) {
            widen();
        }
        int end = length;
        while (end > start && record[end - 1] >= 0 && record[end - 1] <= ' ') {
            end--;
        }
        starts[width] = start;
        ends[width] = end;
        quoted[width++] = inQuotes;
        return sign;
    }

    /** Reads up to the closing quote, and returns the sign after it. */
    private int quotedText(int start) throws IOException {
        while (true) {
            int sign = take();
            if (sign == '\\' && format.backslash()) {
                sign = peek() == quote || peek() == '\\' ? take() : sign;
            } else if (sign == quote) {
                sign = take();
                if (sign != quote) {
                    return sign;
                }
            } else if (sign == END) {
                throw new MalformedRecordException(
                        line,
                        "a quote is never closed, so the file may be truncated. If quotes are plain text here, set data.quote = none.");
            } else if (sign == '\r' || sign == '\n') {
                at += sign == '\r' && peek() == '\n' ? 1 : 0;
                sign = '\n';
                lines++;
            } else if (sign == separator) {
                quotedSeparators++;
            }
            append(sign, start);
        }
    }

    private void append(int sign, int start) {
        if (sign == 0) {
            throw new MalformedRecordException(
                    lines + 1, "there is a zero byte, which text does not hold. Remove it, or check data.encoding.");
        }
        if (length - start >= LONGEST_CELL || length >= LONGEST_RECORD) {
            throw new MalformedRecordException(
                    line,
                    "a field is longer than 1 MB, or the row is longer than 16 MB, which are the limits. Is a quote left open?");
        }
        if (length == record.length) {
            record = Arrays.copyOf(record, 2 * length);
        }
        record[length++] = (byte) sign;
    }

    private void widen() {
        if (width >= WIDEST_ROW) {
            throw new MalformedRecordException(
                    line, "there are more than " + MessageText.count(WIDEST_ROW, "field") + ", which is the limit.");
        }
        int size = Math.min(2 * width, WIDEST_ROW);
        starts = Arrays.copyOf(starts, size);
        ends = Arrays.copyOf(ends, size);
        quoted = Arrays.copyOf(quoted, size);
    }

    private int take() throws IOException {
        return at < limit || fill() ? buffer[at++] & 0xff : END;
    }

    private int peek() throws IOException {
        return at < limit || fill() ? buffer[at] & 0xff : END;
    }

    private boolean fill() throws IOException {
        bufferStart += limit;
        at = 0;
        limit = Math.max(0, stream.read(buffer));
        return limit > 0;
    }

    @Override
    public long position() {
        return bufferStart + at;
    }

    @Override
    public long line() {
        return line;
    }

    @Override
    public long lines() {
        return lines;
    }

    @Override
    public int width() {
        return width;
    }

    @Override
    public String text(int column) {
        return isEmpty(column)
                ? ""
                : RecordReader.trim(decode(
                        column, isGuessed(column) && format.encoding().name() == null ? CodePage.WESTERN : charset));
    }

    @Override
    public void read(int column, CellParser cell) {
        if (isEmpty(column)) {
            cell.set(CellParser.Kind.EMPTY, Double.NaN);
        } else if (!cell.read(record, starts[column], ends[column])) {
            cell.read(text(column));
        }
    }

    @Override
    public boolean isEmpty(int column) {
        return column >= width || starts[column] == ends[column];
    }

    @Override
    public boolean isQuoted(int column) {
        return column < width && quoted[column];
    }

    @Override
    public boolean isGuessed(int column) {
        return !CodePage.isValid(record, starts[column], ends[column], charset);
    }

    @Override
    public boolean swallowsRows() {
        return lines > line && width > 1 && quotedSeparators >= (width - 1) * (lines - line);
    }

    private String decode(int column, Charset as) {
        return new String(record, starts[column], ends[column] - starts[column], as);
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }
}

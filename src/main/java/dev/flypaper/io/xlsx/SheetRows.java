package dev.flypaper.io.xlsx;

import dev.flypaper.column.ColumnType;
import dev.flypaper.column.Dates;
import dev.flypaper.column.Labels;
import dev.flypaper.io.input.ClockTimes;
import dev.flypaper.io.text.CellParser;
import dev.flypaper.io.text.RecordReader;
import dev.flypaper.message.MessageText;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** Walks a sheet's rows, with a blank one for each that the file leaves out. A position is a count of rows. */
final class SheetRows implements RecordReader {
    private static final int MOST_ROWS = 1 << 20;
    /** A time on a day before this one, which is in 1902, has no date of its own. */
    private static final int FIRST_REAL_DAY = 1000;

    private static final String UNCALCULATED = "#FORMULA NOT CALCULATED: open and save the workbook";
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i:general|standard)");

    private final ReadableWorkbook workbook;
    private final Iterator<Row> rows;
    private final long start;
    private final Map<String, Display> displays = new HashMap<>();
    private long position;
    private @Nullable Row ahead;
    private @Nullable Row row;

    /** What a cell's format shows its number as. */
    private enum Display {
        NUMBER,
        DATE,
        TIME,
        DURATION
    }

    private record Hours(double hours) {}

    SheetRows(ReadableWorkbook workbook, int sheet, long start) throws IOException {
        this.workbook = workbook;
        this.start = start;
        rows = workbook.getSheet(sheet).orElseThrow().openStream().iterator();
        boolean more = true;
        while (more && position < start) {
            more = next();
        }
    }

    @Override
    public boolean next() {
        if (ahead == null && rows.hasNext()) {
            ahead = rows.next();
        }
        if (ahead == null) {
            return false;
        }
        if (++position > MOST_ROWS) {
            throw new MalformedRecordException(
                    line(), "the sheet has more than " + MessageText.count(MOST_ROWS, "row") + ", which is the limit.");
        }
        row = ahead.getRowNum() <= position ? ahead : null;
        ahead = row == null ? ahead : null;
        return true;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public long line() {
        return position - start;
    }

    @Override
    public long lines() {
        return line();
    }

    @Override
    public int width() {
        return row == null ? 0 : row.getCellCount();
    }

    @Override
    public String text(int column) {
        Object value = value(column);
        if (value instanceof Hours duration) {
            return Labels.of(duration.hours);
        }
        return value instanceof Double number ? Labels.of(number) : value.toString();
    }

    @Override
    public void read(int column, CellParser cell) {
        Object value = value(column);
        if (value instanceof Double number) {
            cell.set(CellParser.Kind.PLAIN, number);
        } else if (value instanceof Hours duration) {
            cell.setHours(duration.hours);
        } else {
            cell.read(value.toString());
        }
    }

    @Override
    public boolean isEmpty(int column) {
        return value(column).equals("");
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }

    /** A double, a duration, or else text. */
    private Object value(int column) {
        var cell = row != null && column < row.getCellCount() ? row.getCell(column) : null;
        if (cell == null) {
            return "";
        }
        if (cell.getValue() instanceof BigDecimal number) {
            String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
            double value = Double.parseDouble(cell.getRawValue());
            Display display = displays.computeIfAbsent(format, SheetRows::display);
            // A sheet counts in days, and is exact to the millisecond.
            if (display == Display.DURATION) {
                return new Hours(Math.rint(value * 864e5) / 36e5);
            }
            if (display == Display.TIME && value >= 0 && value < FIRST_REAL_DAY) {
                return ClockTimes.text(Duration.ofMillis(Math.round(value * 864e5)));
            }
            if (value >= 0 && value < 3e6 && display != Display.NUMBER) {
                return Labels.of(cell.asDate());
            }
            // A format such as 00000 shows a code with its leading zeros.
            if (format.startsWith("00")
                    && format.matches("0+")
                    && value >= 0
                    && value < Labels.EXACT
                    && value == Math.rint(value)) {
                String digits = Labels.of(value);
                return "0".repeat(Math.max(0, format.length() - digits.length())) + digits;
            }
            return number.precision() > 15 && cell.getRawValue().matches("-?\\d+")
                    ? cell.getRawValue()
                    : (Object) value;
        }
        // IsoDates lets these through as errors.
        if (cell.getType() != CellType.STRING && Dates.typeOf(cell.getText()) == ColumnType.TIMESTAMP) {
            return Labels.of(
                    LocalDateTime.parse(cell.getText().replace(' ', 'T').replace("Z", "")));
        }
        // A formula that no program has calculated has no value, like one whose result is "".
        boolean uncalculated = cell.getValue() == null
                && cell.getFormula() != null
                && !cell.getFormula().contains("\"\"");
        return uncalculated ? UNCALCULATED : RecordReader.trim(cell.getText().replace("_x000D_", ""));
    }

    private static Display display(String format) {
        if (format.replaceAll("\"[^\"]*\"", "").matches("(?is).*\\[(h+|m+|s+)].*")) {
            return Display.DURATION;
        }
        String codes = LITERALS.matcher(format).replaceAll("");
        if (codes.matches("(?is)[^yd]*[hs][^yd]*")) {
            return Display.TIME;
        }
        return codes.matches("(?is).*[ymd].*") ? Display.DATE : Display.NUMBER;
    }
}

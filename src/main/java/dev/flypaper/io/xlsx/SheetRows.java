package dev.flypaper.io.xlsx;

import dev.flypaper.column.Labels;
import dev.flypaper.io.text.CellParser;
import dev.flypaper.io.text.RecordReader;
import dev.flypaper.message.MessageText;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** Walks a sheet's rows, with a blank one for each that the file leaves out. A position is a count of rows. */
final class SheetRows implements RecordReader {
    private static final int MOST_ROWS = 1 << 20;
    private static final String UNCALCULATED = "#FORMULA NOT CALCULATED: open and save the workbook";
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i:general|standard)");

    private final ReadableWorkbook workbook;
    private final Iterator<Row> rows;
    private final long start;
    private final Map<String, Boolean> dateFormats = new HashMap<>();
    private long position;
    private @Nullable Row ahead;
    private @Nullable Row row;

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
        return value instanceof Double number ? Labels.of(number) : value.toString();
    }

    @Override
    public void read(int column, CellParser cell) {
        Object value = value(column);
        if (value instanceof Double number) {
            cell.set(CellParser.Kind.PLAIN, number);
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

    /** A double, or else text. */
    private Object value(int column) {
        var cell = row != null && column < row.getCellCount() ? row.getCell(column) : null;
        if (cell == null) {
            return "";
        }
        if (cell.getValue() instanceof BigDecimal number) {
            String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
            double value = Double.parseDouble(cell.getRawValue());
            if (value >= 0 && value < 3e6 && dateFormats.computeIfAbsent(format, SheetRows::isDate)) {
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
        // A formula that no program has calculated has no value, like one whose result is "".
        boolean uncalculated = cell.getValue() == null
                && cell.getFormula() != null
                && !cell.getFormula().contains("\"\"");
        return uncalculated ? UNCALCULATED : RecordReader.trim(cell.getText().replace("_x000D_", ""));
    }

    private static boolean isDate(String format) {
        return LITERALS.matcher(format).replaceAll("").matches("(?is).*[ymdhs].*");
    }
}

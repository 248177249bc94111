package dev.flypaper.io.xlsx;

import dev.flypaper.io.input.DataFile;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.io.text.CellSource;
import dev.flypaper.io.text.RecordReader;
import dev.flypaper.message.MessageText;
import dev.flypaper.message.Notice;
import dev.flypaper.message.NoticeCode;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/**
 * One sheet of an .xlsx workbook.
 *
 * @param others the other sheets that could have been meant, when the job names none
 */
public record Worksheet(DataFile file, int index, String name, XlsxValidator.Features features, List<String> others)
        implements CellSource {
    /** The sheet of the given name or number, from 1, or else the first visible one that holds a table of numbers. */
    public static Worksheet choose(DataFile file, DataOptions options) throws IOException {
        String given = options.dialect().sheet();
        XlsxValidator.Features features = XlsxValidator.check(file);
        try (ReadableWorkbook workbook = load(file, false, features.isoDates())) {
            List<Sheet> sheets = workbook.getSheets().toList();
            List<String> names = sheets.stream().map(Sheet::getName).toList();
            if (given != null) {
                int index = names.stream()
                        .map(name -> name.strip().equalsIgnoreCase(given.strip()))
                        .toList()
                        .indexOf(true);
                if (index < 0 && given.matches("\\d{1,4}")) {
                    index = Integer.parseInt(given) - 1;
                }
                if (index < 0 || index >= names.size()) {
                    throw file.fault("has no sheet '" + given + "' (data.sheet)." + MessageText.choices(given, names));
                }
                return new Worksheet(file, index, names.get(index), features, List.of());
            }
            List<Sheet> filled = new ArrayList<>();
            for (Sheet sheet : sheets) {
                if (sheet.getVisibility() == SheetVisibility.VISIBLE && anyRow(sheet, cells -> !cells.isEmpty())) {
                    filled.add(sheet);
                }
            }
            if (filled.isEmpty()) {
                throw file.fault("is empty: no visible sheet holds anything.");
            }
            Sheet chosen = filled.get(0);
            for (Sheet sheet : filled) {
                if (anyRow(sheet, cells -> cells.size() > 1 && cells.stream().anyMatch(BigDecimal.class::isInstance))) {
                    chosen = sheet;
                    break;
                }
            }
            filled.remove(chosen);
            return new Worksheet(
                    file,
                    chosen.getIndex(),
                    chosen.getName(),
                    features,
                    filled.stream().map(Sheet::getName).toList());
        }
    }

    @Override
    public RecordReader open(long position) throws IOException {
        return new SheetRows(load(file, features.styled(), features.isoDates()), index, position);
    }

    @Override
    public boolean isRigid() {
        return false;
    }

    @Override
    public String place(long line) {
        return "row " + line + " of sheet '" + name + "' of " + file.name();
    }

    @Override
    public String description() {
        return "a workbook, from sheet '" + name + "'"
                + (others.isEmpty() ? "" : " (not " + MessageText.list(others) + ")");
    }

    @Override
    public List<Notice> warnings() {
        return others.isEmpty()
                ? List.of()
                : List.of(NoticeCode.SEVERAL_SHEETS.of(
                        file.name() + " has several sheets, of which '" + name + "' is read and not "
                                + MessageText.list(others) + ". Set data.sheet to confirm or change that."));
    }

    /** Whether the values of one of the first rows pass the test. */
    private static boolean anyRow(Sheet sheet, Predicate<List<Object>> test) throws IOException {
        try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
            return rows.limit(1000)
                    .anyMatch(row -> test.test(row.stream()
                            .filter(cell -> cell != null && !cell.getText().isBlank())
                            .map(cell -> cell.getValue())
                            .toList()));
        }
    }

    private static ReadableWorkbook load(DataFile file, boolean styled, boolean isoDates) throws IOException {
        if (isoDates) {
            try (ZipFile zip = XlsxValidator.open(file)) {
                return new ReadableWorkbook(IsoDates.retyped(zip), new ReadingOptions(styled, false));
            }
        }
        try (InputStream stream = file.open(0)) {
            return new ReadableWorkbook(stream, new ReadingOptions(styled, false));
        }
    }
}

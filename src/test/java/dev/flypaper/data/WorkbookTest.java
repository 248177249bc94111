package dev.flypaper.data;

import static dev.flypaper.data.Reads.numbers;
import static dev.flypaper.data.Reads.refused;
import static dev.flypaper.data.Reads.rows;
import static dev.flypaper.data.Reads.warnings;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The workbook comes from openpyxl: see make_files.py beside it. */
class WorkbookTest {
    private static final Path BOOK = Reads.resource("people.xlsx");

    @TempDir
    Path folder;

    @Test
    void readsTheFirstSheetThatHoldsATableBelowItsTitle() {
        DataSource source = Reads.open(BOOK, "");
        assertThat(source.columns()).startsWith("Real Income", "Town").hasSize(9);
        assertThat(rows(source).get(0)).startsWith("1234.5|Zürich|01234|0.125|2020-02-29|1|1234.5|");
        assertThat(rows(source).get(1)).startsWith("null|Bern|12345678901234567|0.0000001|null|0|7|");
        assertThat(warnings(source, "share")).singleElement().asString().contains("'Survey'", "Other", "data.sheet");
    }

    @Test
    void errorsAndUncalculatedFormulasAreNamed() {
        DataSource source = Reads.open(BOOK, "");
        refused(() -> numbers(source, "failed")).hasMessageContainingAll("row 7 of sheet 'Survey'", "#DIV/0!");
        refused(() -> numbers(source, "formula")).hasMessageContainingAll("row 5", "NOT CALCULATED");
    }

    @Test
    void theJobChoosesASheetByNameOrNumber() {
        assertThat(rows(Reads.open(BOOK, "sheet = other"))).containsExactly("5");
        assertThat(rows(Reads.open(BOOK, "sheet = 3"))).containsExactly("5");
        refused(() -> Reads.open(BOOK, "sheet = Survy")).hasMessageContaining("Did you mean 'Survey'");
    }

    @Test
    void hugeCellsAndSheetsAreRefusedBeforeTheyAreParsed() throws IOException {
        Path cell = archive("x".repeat(2 << 20).getBytes(StandardCharsets.UTF_8), 1);
        refused(() -> Reads.open(cell, "")).hasMessageContaining("longer than 1 MB");
        Path far = archive("<c r=\"ZZZZZZ1\">".getBytes(StandardCharsets.UTF_8), 1);
        refused(() -> Reads.open(far, "")).hasMessageContaining("beyond column ZZZ");
        Path large = archive("<si/>".repeat(1 << 18).getBytes(StandardCharsets.UTF_8), 81);
        refused(() -> Reads.open(large, "")).hasMessageContaining("100 MB of text");
    }

    private Path archive(byte[] content, int times) throws IOException {
        Path file = folder.resolve("book.xlsx");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.setLevel(1);
            zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
            zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
            for (int i = 0; i < times; i++) {
                zip.write(content);
            }
        }
        return file;
    }
}

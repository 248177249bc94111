package dev.flypaper.data;

import static dev.flypaper.data.Reads.frame;
import static dev.flypaper.data.Reads.numbers;
import static dev.flypaper.data.Reads.refused;
import static dev.flypaper.data.Reads.regressors;
import static dev.flypaper.data.Reads.rows;
import static dev.flypaper.data.Reads.warnings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.numeric.RandomStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextValuesTest {
    @TempDir
    Path folder;

    /** A column x of these cells, beside an id. */
    private DataSource column(String options, String... cells) {
        return Reads.csv(
                folder,
                Arrays.stream(cells).map(cell -> "1;" + cell + "\n").collect(Collectors.joining("", "id;x\n", "")),
                options);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1,234.5 | 1234.5
            1.234,5 | 1234.5
            1 234,5 | 1234.5
            1\u202f234\u202f567 | 1234567
            1'234.50 | 1234.5
            1,234,567 | 1234567
            12,34,567 | 1234567
            0,125 | 0.125
            $1,200.00 | 1200
            -$5 | -5
            $-5 | -5
            R$ 3,50 | 3.5
            12,50 € | 12.5
            (1,234.50) | -1234.5
            7.1% | 0.071
            7,1 % | 0.071
            1.5E+03 | 1500
            1,234e-2 | 0.01234
            \u22122.5 | -2.5
            +.5 | 0.5
            5. | 5
            310.25- | -310.25
            TRUE | 1
            0.1234567890123456789 | 0.12345678901234568
            """)
    void numbersAreReadHoweverTheyAreDressed(String cell, double value) {
        assertThat(numbers(column("", cell), "x")).containsExactly(value);
    }

    @Test
    void everyDoubleIsRoundedAsTheJdkRoundsIt() {
        RandomStream random = new RandomStream(1);
        String[] cells = new String[5000];
        Arrays.setAll(
                cells,
                i -> new BigDecimal(
                                random.normal() * Math.pow(10, random.nextInt(40) - 20),
                                new MathContext(1 + random.nextInt(19)))
                        .toString());
        assertThat(numbers(column("", cells), "x"))
                .containsExactly(
                        Arrays.stream(cells).mapToDouble(Double::parseDouble).toArray());
    }

    @Test
    void anAmbiguousNumberIsSettledByEvidenceOrByTheJob() {
        refused(() -> numbers(column("", "12", "1,234"), "x"))
                .hasMessageContainingAll("line 3", "'1,234'", "data.decimal");
        refused(() -> numbers(column("", "1.234"), "x")).hasMessageContaining("ambiguous");
        refused(() -> numbers(Reads.csv(folder, "a,x\n1,\"1,234\"\n", ""), "x")).hasMessageContaining("ambiguous");
        refused(() -> numbers(column("", "5678.9", "1,234"), "x")).hasMessageContaining("ambiguous");
        assertThat(numbers(column("", "1.234"), "id")).containsExactly(1);
        assertThat(numbers(column("decimal = comma", "1.234", "1,234"), "x")).containsExactly(1234, 1.234);
        assertThat(numbers(column("decimal = point", "1.234", "1,234"), "x")).containsExactly(1.234, 1234);
        assertThat(numbers(column("", "1.234", "0,5"), "x")).containsExactly(1234, 0.5);
        assertThat(numbers(Reads.csv(folder, "a;x\n0,5;1.234\n", ""), "x")).containsExactly(1234);
        assertThat(numbers(Reads.csv(folder, "a,x\n1,1.234\n", ""), "x")).containsExactly(1.234);
    }

    @Test
    void mixedSignsOrUnitsAreRefused() {
        refused(() -> numbers(column("", "1.5", "2,5"), "x")).hasMessageContainingAll("'2,5'", "'1.5'", "line 3");
        refused(() -> numbers(column("decimal = point", "2,5"), "x")).hasMessageContaining("data.decimal = point");
        refused(() -> numbers(column("", "5%", "0", "7"), "x")).hasMessageContainingAll("'7'", "same unit");
        refused(() -> numbers(column("", "$5", "€7"), "x")).hasMessageContaining("same unit");
    }

    @Test
    void aStrayWordStopsOnlyAJobThatUsesItsColumn() {
        DataSource source = column("", "4010", "4O20", "4030");
        refused(() -> frame(source, regressors("x"))).hasMessageContainingAll("line 3", "'4O20'", "column 'x'");
        assertThat(numbers(source, "id")).hasSize(3);
        refused(() -> frame(column("", "1", "2", "refused", "refused", "refused"), regressors("x")))
                .hasMessageContaining("'refused'");
        assertThat(frame(column("types.x = text", "4010", "4O20"), regressors("x"))
                        .schema()
                        .levels("x"))
                .containsExactly("4010", "4O20");
        assertThat(warnings(column("", "a", "b", "c", "1"), "x"))
                .singleElement()
                .asString()
                .contains("read as text");
    }

    @Test
    void missingValuesAreReadInEverySpelling() {
        DataSource source = column(
                "missing = [-99, \"..\"]",
                "",
                "NA",
                "N/A",
                "#N/A",
                "NaN",
                "NULL",
                ".",
                ".a",
                "-99",
                "-99.0",
                "..",
                "5");
        assertThat(Reads.select(source, regressors("x")).dropped()).isEqualTo(Map.of("x is missing", 11L));
        assertThat(rows(column("missing { x = [1] }", "1", "2"))).containsExactly("1|null", "1|2");
        refused(() -> column("missing { xx = [1] }", "1")).hasMessageContainingAll("data.missing", "Did you mean 'x'");
    }

    @Test
    void aLabelThatLooksMissingGetsAWarningAndAKey() {
        assertThat(warnings(column("", "DE", "NA"), "x"))
                .singleElement()
                .asString()
                .contains("line 3", "data.not-missing");
        assertThat(rows(column("not-missing = [NA]", "DE", "NA", "Nan"))).containsExactly("1|DE", "1|NA", "1|Nan");
        assertThat(warnings(column("missing = [NA]", "DE", "NA"), "x")).isEmpty();
        assertThat(warnings(column("", "\"DE\"", "NA"), "x"))
                .as("as R writes a missing label")
                .isEmpty();
    }

    @Test
    void accentsAreComposedAndLocalDatesGetAWarning() {
        assertThat(numbers(column("", "Zu\u0308rich", "Z\u00fcrich"), "x = 'Z\u00fcrich'"))
                .containsExactly(1, 1);
        assertThat(warnings(column("", "31/01/2020"), "x"))
                .singleElement()
                .asString()
                .contains("to_date");
        assertThat(numbers(column("", "31/01/2020"), "to_date(x, 'd/M/yyyy') = '2020-01-31'"))
                .containsExactly(1);
    }

    @Test
    void anInfiniteValueIsNamed() {
        refused(() -> frame(column("", "1", "-Inf"), regressors("x"))).hasMessageContainingAll("infinite", "row 2");
    }

    @Test
    void theDescriptionSaysWhatWasDetected() {
        assertThat(Reads.csv(folder, "Title\ntown;x\nAda;1,5\nBo;\n", "").description())
                .containsExactly(
                        "data.csv is read as text, UTF-8, separated by semicolons, with the header on line 2 below 1 title line.",
                        "2 rows, 2 columns:",
                        "  town  text",
                        "  x     number, decimal comma, 1 missing");
    }
}

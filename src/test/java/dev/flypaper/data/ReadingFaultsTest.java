package dev.flypaper.data;

import static dev.flypaper.data.Reads.numbers;
import static dev.flypaper.data.Reads.refused;
import static dev.flypaper.data.Reads.rows;
import static dev.flypaper.data.Reads.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.Outcome;
import dev.flypaper.TestSpark;
import dev.flypaper.Workbench;
import dev.flypaper.spark.SparkProvider;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small jobs that were once misread. Where the data is y = 3, 2, 5, 4, 6 on x = 1 to 5, the slope is 8 / 10 by hand. */
class ReadingFaultsTest {
    @TempDir
    Path folder;

    private Outcome run(String fault, String... flags) {
        return new Workbench(folder)
                .run(Reads.resource("faults/" + fault + "/job.conf"), folder.resolve("out" + flags.length), flags);
    }

    private static DataSource open(String file, String options) {
        return Reads.open(Reads.resource("faults/" + file), options);
    }

    @ParameterizedTest
    @CsvSource({
        "census-two-headers,x",
        "old-stata,xx",
        "shared-label-missing,educ",
        "space-separated,x",
        "xlsx-iso-dates,x"
    })
    void givesTheSlope(String fault, String term) {
        assertThat(run(fault).ok().term(term, "estimate")).isCloseTo(0.8, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({
        "delta-table,Delta table",
        "parquet-brotli,Brotli",
        "rds-message,is an R data file. Save it as",
        "eurostat-flags,data.flags"
    })
    void isRefusedByName(String fault, String words) {
        Outcome outcome = run(fault);
        outcome.refused(words);
        assertThat(outcome.err()).doesNotContain("damaged");
    }

    @Test
    void aTrailingMinusIsDoubtedUnlessItIsAFlag() {
        assertThat(warnings(open("census-bottom-code/data.csv", ""), "y"))
                .singleElement()
                .asString()
                .contains("line 2", "'2,500-'", "negative");
        assertThat(numbers(open("census-bottom-code/data.csv", "flags = [\"-\"]"), "y"))
                .startsWith(2500, 31200);
        refused(() -> numbers(Reads.csv(folder, "y,x\n1.5,1\n\"250,000+\",2\n", ""), "y"))
                .hasMessageContaining("data.flags = [\"+\"]");
    }

    @Test
    void flaggedValuesAreKept() {
        DataSource source = open("eurostat-flags/data.tsv", "flags = [b, e, p], missing = [\":\"]");
        assertThat(numbers(source, "`2020`")).containsExactly(5.4, Double.NaN, 3.8, 8.0, 9.3, 3.9);
        assertThat(rows(Reads.csv(folder, "geo,x\nRome,-1.5 be\nbe,: c\n", "flags = [b, c, e], missing = [\":\"]")))
                .containsExactly("Rome|-1.5", "be|null");
        assertThat(warnings(Reads.csv(folder, "x,y\n1.5 p,1\n2.5 p,2\n: ,3\n", ""), "x"))
                .singleElement()
                .asString()
                .contains("data.flags = [\"p\"]");
    }

    @Test
    void aSecondHeaderIsSkippedOnlyWhereItIsPlain() {
        assertThat(warnings(open("census-two-headers/data.csv", ""), "y"))
                .singleElement()
                .asString()
                .contains("data.first-line = 3");
        assertThat(warnings(open("census-two-headers/data.csv", "first-line = 3"), "y"))
                .isEmpty();
        assertThat(open("census-two-headers/data.csv", "first-line = 2").cells())
                .hasSize(6);
        // Row numbers, and so resamples, stay as they were for a job that lists the phrases.
        assertThat(open("census-two-headers/data.csv", "missing = [\"Estimate!!Income\", \"Estimate!!Total\"]")
                        .cells())
                .hasSize(6);
        String units = "a,b\nEUR,EUR\n1,2\n3,4\n";
        refused(() -> numbers(Reads.csv(folder, units, ""), "a")).hasMessageContaining("data.first-line = 3");
        assertThat(rows(Reads.csv(folder, units, "first-line = 4"))).containsExactly("3|4");
        assertThat(rows(Reads.csv(folder, units, "header = 0, first-line = 3"))).containsExactly("1|2", "3|4");
        assertThat(rows(Reads.csv(folder, "a,b\n" + "1,2\n".repeat(500) + "3,4\n", "first-line = 502")))
                .containsExactly("3|4");
        refused(() -> Reads.csv(folder, units, "first-line = 9")).hasMessageContaining("data.first-line");
        refused(() -> Reads.csv(folder, units, "first-line = 1")).hasMessageContaining("data.first-line");
    }

    @Test
    void aTotalIsDoubtedWhereverItStands() {
        assertThat(warnings(open("total-above-footnote/data.xlsx", ""), "y"))
                .singleElement()
                .asString()
                .contains("'Total'");
        for (String rows :
                List.of("1,Total,3\n2,a,1\n", "1,a,1\n2,North total,1\n3,b,2\n", "1,a,1\n2,Average,1\n3,b,1\n")) {
            assertThat(warnings(Reads.csv(folder, "id,town,y\n" + rows, ""), "y"))
                    .as(rows)
                    .singleElement()
                    .asString()
                    .contains("sums up");
        }
        assertThat(warnings(Reads.csv(folder, "health,y\nAverage,1\nGood,2\nAverage,3\nTotally fine,4\n", ""), "y"))
                .isEmpty();
    }

    @Test
    void durationsAreHoursAndTimesAreText() {
        DataSource durations = open("excel-duration/data.xlsx", "");
        assertThat(numbers(durations, "x")).contains(30, 35);
        assertThat(warnings(durations, "x")).singleElement().asString().contains("hours");
        assertThat(rows(open("parquet-time/data.parquet", ""))).anyMatch(row -> row.contains("08:30:00"));
        for (String book : List.of("times.xlsx", "times_iso.xlsx")) {
            assertThat(rows(Reads.open(Reads.resource(book), "")))
                    .containsExactly(
                            "2020-02-29|2020-02-29 08:30:00|08:30:00|1.5|a t=\"d\"",
                            "1999-01-01|1999-01-01|00:00:05|-30|b");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"panel/year=20*", "panel/*/*.parquet", "p*/year={2019,2020}/data_0.parquet", "*/*"})
    void aGlobKeepsTheColumnsOfItsFolders(String glob) {
        Path fault = Reads.resource("faults/hive-glob");
        DataSource globbed =
                DataSource.read(SparkProvider.of(TestSpark.session()), Reads.options(fault, "path = \"" + glob + "\""));
        assertThat(rows(globbed)).isEqualTo(rows(open("hive-glob/panel", "")));
        assertThat(numbers(globbed, "year")).containsOnly(2019, 2020);
        // From Python's hashlib, of the two files' bytes alone, as saved runs have it.
        assertThat(globbed.fingerprint()).isEqualTo("4e009af82e248b673bc2a31ceb10c7413ae22084254ba9f9b6580346e813b07a");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "y x\n3 1\n2 2.5\n",
                "  y    x\n  3  1.0\n  2  2.5\n",
                "y x\n1 3 1\n2 2 2.5\n",
                "\"y\" \"x\"\n\"a\" 3 1,0\n\"b\" 2 2,5\n",
                "\"y\" \"x\" \"a, b\"\n\"1\" 3 1 \"c\"\n\"2\" 2 2.5 \"d, e, f\"\n"
            })
    void spacesAreDetected(String text) {
        assertThat(numbers(Reads.csv(folder, text, ""), "10 * y + x")).containsExactly(31, 22.5);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Real income\n1 234\n2 345\n",
                "Home town\nNew York\nSan Jose\n",
                "Age group\nunder 18\n18 to 64\n"
            })
    void spacesInsideValuesAreNotSeparators(String text) {
        assertThat(Reads.csv(folder, text, "").columns()).hasSize(1);
    }
}

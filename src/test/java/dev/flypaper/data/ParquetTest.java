package dev.flypaper.data;

import static dev.flypaper.data.Reads.refused;
import static dev.flypaper.data.Reads.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.TestSpark;
import dev.flypaper.design.Design;
import dev.flypaper.io.input.DataOptions;
import dev.flypaper.spark.SparkProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetTest {
    private static final List<String> EXPECTED = List.of(
            "0|12345678901234567|0|0|1|null|2020-01-31|2020-01-31 10:00:00|null|2008",
            "2|12345678901234569|0.2|2.5|0|r2|2020-01-31|2020-01-31 10:00:00|null|2008",
            "1|12345678901234568|0.1|1.25|0|r1|2020-01-31|2020-01-31 10:00:00|null|2009",
            "3|12345678901234570|0.3|3.75|0|r3|2020-01-31|2020-01-31 10:00:00|null|2009");

    @TempDir
    static Path folder;

    private static Dataset<Row> dataset() {
        return TestSpark.session()
                .range(0, 4, 1, 2)
                .selectExpr(
                        "int(id) as n",
                        "id + 12345678901234567 as id",
                        "float(id / 10) as single",
                        "cast(id * 1.25 as decimal(20, 2)) as exact",
                        "id = 0 as first",
                        "if(id = 0, null, concat('r', id)) as name",
                        "date '2020-01-31' as day",
                        "timestamp '2020-01-31 10:00:00Z' as time",
                        "array(id) as list",
                        "2008 + id % 2 as year");
    }

    @BeforeAll
    static void write() {
        dataset().write().partitionBy("year").parquet(folder.resolve("table").toString());
    }

    @Test
    void readsEveryTypeAndPartitionFoldersInPathOrder() {
        DataSource small = Reads.open(folder.resolve("table"), "");
        DataSource large = Reads.openInParts(folder.resolve("table"), "", 1);
        assertThat(rows(small)).isEqualTo(EXPECTED);
        assertThat(rows(large)).isEqualTo(EXPECTED);
        assertThat(large.fingerprint()).isEqualTo(small.fingerprint());
        refused(() -> Reads.numbers(small, "list")).hasMessageContaining("lists or records");
    }

    @Test
    void appliesMissingCodesAndTypes() {
        DataSource source =
                Reads.open(folder.resolve("table"), "missing { n = [2], name = [r1] }, types { year = text }");
        assertThat(Reads.numbers(source, "n")).containsExactly(0, Double.NaN, 1, 3);
        assertThat(Reads.numbers(source, "name is null")).containsExactly(1, 0, 1, 0);
        assertThat(Design.of(Reads.frame(source, Reads.regressors("year")).schema(), List.of("year"))
                        .names())
                .containsExactly("year=2009");
        refused(() -> Reads.numbers(Reads.openInParts(folder.resolve("table"), "types { name = number }", 1), "name"))
                .hasMessageContainingAll("'r", "not a number");
    }

    @Test
    void aTruncatedFileIsNamed() throws IOException {
        try (Stream<Path> files = Files.walk(folder.resolve("table"))) {
            byte[] bytes =
                    Files.readAllBytes(files.filter(file -> file.toString().endsWith(".parquet"))
                            .findFirst()
                            .orElseThrow());
            Path cut = Reads.write(folder.resolve("cut.parquet"), Arrays.copyOf(bytes, bytes.length - 20));
            refused(() -> Reads.open(cut, "")).hasMessageContaining("cut.parquet is truncated");
        }
    }

    @Test
    void aDatasetReadsAsItsFilesDoWithAFingerprintOfItsValuesInOrder() {
        String ansi = TestSpark.session().conf().get("spark.sql.ansi.enabled");
        DataOptions options = Reads.options(folder, "");
        DataSource source = DataSource.of(dataset(), options);
        assertThat(rows(source)).isEqualTo(EXPECTED.stream().sorted().toList());
        assertThat(DataSource.of(dataset().coalesce(1), options).fingerprint()).isEqualTo(source.fingerprint());
        assertThat(DataSource.of(dataset().orderBy("year", "n"), options).fingerprint())
                .isNotEqualTo(source.fingerprint());
        assertThat(Reads.numbers(source, "cast(name as double) is null and 1 / n is null"))
                .containsExactly(1, 0, 0, 0);
        assertThat(TestSpark.session().conf().get("spark.sql.ansi.enabled")).isEqualTo(ansi);
        refused(() -> DataSource.read(SparkProvider.of(TestSpark.session()), options))
                .hasMessageContaining("data.path is required");
    }
}

package dev.flypaper.data;

import static dev.flypaper.data.Reads.numbers;
import static dev.flypaper.data.Reads.refused;
import static dev.flypaper.data.Reads.rows;
import static dev.flypaper.data.Reads.warnings;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.TestSpark;
import dev.flypaper.spark.SparkProvider;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Packed files, the formats that Spark reads for us, and the kinds of file that are refused by name. */
class FormatsTest {
    private static final List<String> EXPECTED = IntStream.range(0, 6)
            .mapToObj(i -> i + "|" + (12345678901234567L + i) + "|" + i + ".5|" + (i == 0 ? "null" : "é" + i)
                    + "|2020-01-31|" + (i % 2))
            .toList();

    @TempDir
    static Path folder;

    private static Dataset<Row> table() {
        return TestSpark.session()
                .range(0, 6, 1, 1)
                .selectExpr(
                        "int(id) as n",
                        "id + 12345678901234567 as id",
                        "double(id + 0.5) as x",
                        "if(id = 0, null, concat('é', id)) as name",
                        "date '2020-01-31' as day",
                        "id % 2 = 1 as odd");
    }

    @BeforeAll
    static void write() {
        for (String format : List.of("parquet", "orc", "json", "csv")) {
            table().write()
                    .format(format)
                    .option("header", true)
                    .option("ignoreNullFields", false)
                    .save(folder.resolve(format).toString());
        }
    }

    private static byte[] sample(String format) throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve(format))) {
            return Files.readAllBytes(
                    files.filter(file -> file.getFileName().toString().startsWith("part"))
                            .findFirst()
                            .orElseThrow());
        }
    }

    private static byte[] zip(byte[] content, String... names) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(packed)) {
            for (String name : names) {
                zip.putNextEntry(new ZipEntry(name));
                zip.write(name.endsWith("/") ? new byte[0] : content);
            }
        }
        return packed.toByteArray();
    }

    private static DataSource open(byte[] bytes, String options) {
        return Reads.open(Reads.write(folder.resolve("my [data]"), bytes), options);
    }

    private static DataSource json(String text, String options) {
        return open(text.replace('\'', '"').getBytes(UTF_8), options);
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "orc", "json", "csv", "people_118.dta", "old_110.dta", "people.xlsx"})
    void everyFormatReadsTheSameInsideGzipOrZip(String format) throws IOException {
        boolean written = !format.contains(".");
        byte[] plain = written ? sample(format) : Files.readAllBytes(Reads.resource(format));
        List<String> expected = written ? EXPECTED : rows(Reads.open(Reads.resource(format), ""));
        for (byte[] packed : List.of(
                plain,
                FilesTest.gzip(plain),
                zip(FilesTest.gzip(plain), "a.gz"),
                zip(plain, "in/", "in/a", "__MACOSX/in/._a"))) {
            try (DataSource source = open(packed, "")) {
                assertThat(rows(source)).isEqualTo(expected);
            }
        }
        try (DataSource source = Reads.openInParts(folder.resolve("my [data]"), "", 40)) {
            assertThat(rows(source)).isEqualTo(expected);
        }
    }

    @Test
    void gzipMayHaveSeveralMembers() throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.write(FilesTest.gzip("x\n1\n".getBytes(UTF_8)));
        joined.write(FilesTest.gzip("2\n".getBytes(UTF_8)));
        assertThat(rows(open(zip(joined.toByteArray(), "a"), ""))).containsExactly("1", "2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"orc", "json"})
    void foldersAreReadInPathOrderWhateverTheFilesSizes(String format) {
        Path table = folder.resolve("parts-" + format);
        TestSpark.session()
                .range(0, 300, 1, 1)
                .selectExpr("id", "if(id < 3, 2008, if(id < 290, 2009, 2010)) as year")
                .write()
                .partitionBy("year")
                .format(format)
                .save(table.toString());
        try (DataSource source = Reads.openInParts(table, "missing = [1]", 500)) {
            assertThat(rows(source))
                    .isEqualTo(IntStream.range(0, 300)
                            .mapToObj(i -> (i == 1 ? "null" : i) + "|" + (i < 3 ? 2008 : i < 290 ? 2009 : 2010))
                            .toList());
        }
    }

    @Test
    void jsonLosesNothingSilently() {
        assertThat(rows(json("\ufeff{'a':1,'A':'x','b.c':NaN}\r\n\r\n{'b.c':1e3,'a':'NA'}\n{'a':-0.1,'A':'007'}", "")))
                .containsExactly("1|x|null", "null|null|1000", "-0.1|007|null");
        assertThat(rows(open("{\"a\":\"é\"}\n".getBytes(StandardCharsets.UTF_16), "")))
                .containsExactly("é");
        assertThat(warnings(json("{'a':'1.5','b':'31/01/2020'}", ""), "a", "b"))
                .satisfiesExactly(
                        numbers -> assertThat(numbers).contains("'1.5'", "data.types"),
                        date -> assertThat(date).contains("'31/01/2020'", "to_date"));
        refused(() -> json("// made today\n{'a':1}", "")).hasMessageContainingAll("line 1", "JSON object");
        String mixed = "{'a':1,'b':[1]}\n{'a':'2'}\n{'a':'refused'}\n";
        refused(() -> numbers(json(mixed, ""), "a")).hasMessageContainingAll("'refused'", "data.types");
        refused(() -> numbers(json(mixed, ""), "b")).hasMessageContaining("lists or records");
        assertThat(numbers(json(mixed, "types { a = number }, missing = [refused]"), "a"))
                .containsExactly(1, 2, Double.NaN);
        for (String line : List.of("{'a':", "{'a':1,'a':2}", "{'a':1} {'a':2}", "[1]")) {
            Path file = Reads.write(
                    folder.resolve("bad.jsonl"),
                    ("{'a':1}\n".repeat(20) + line).replace('\'', '"').getBytes(UTF_8));
            refused(() -> Reads.openInParts(file, "", 50)).hasMessageContaining("line 21 of bad.jsonl");
        }
        for (String document : List.of("[{'a':1}]", "{\n 'a': 1\n}", "{'a':{'0':1,'1':2}}")) {
            refused(() -> json(document, "")).hasMessageContainingAll("a JSON document", "pandas");
        }
    }

    /** Each start is the format's published signature, in hexadecimal. */
    @ParameterizedTest
    @CsvSource({
        "d0cf11e0a1b11ae1,old Excel workbook",
        "d0cf11e0a1b11ae145006e0063007200790070007400650064005000,encrypted Excel",
        "24464c32,SPSS",
        "000000000000000000000000c2ea8160,SAS",
        "4152524f57310000,Feather",
        "4645413100000000,Feather",
        "377abcaf271c,7z",
        "526172211a07,RAR",
        "80049500,pickle",
        "4f626a01,Avro",
        "894844460d0a1a0a,HDF5",
        "5041524515,encrypted Parquet",
        "efbbbf0a3c68746d6c3e,web page",
        "68020100,release 104",
        "0102030405,is not text"
    })
    void aForeignFileIsNamedWhetherOrNotItIsPacked(String start, String kind) throws IOException {
        byte[] bytes = Arrays.copyOf(HexFormat.of().parseHex(start), 600);
        for (byte[] form : List.of(bytes, FilesTest.gzip(bytes), zip(bytes, "a"))) {
            refused(() -> open(form, "")).hasMessageContaining(kind).hasMessageNotContaining("damaged");
        }
    }

    @ParameterizedTest
    @CsvSource({"bzip2,bzip2", "xz,xz", "zstd,zstd", "lz4-framed,LZ4"})
    void anotherCompressionIsNamed(String method, String kind) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new CompressorStreamFactory().createCompressorOutputStream(method, packed)) {
            out.write(sample("csv"));
        }
        refused(() -> open(packed.toByteArray(), "format = csv")).hasMessageContainingAll(kind, "Unpack it");
    }

    @Test
    void archivesAndDocumentsAreToldApart() throws IOException {
        byte[] csv = sample("csv");
        byte[] two = zip(csv, "a.csv", "codebook.txt");
        refused(() -> open(two, "")).hasMessageContainingAll("2 files", "a.csv, codebook.txt");
        byte[] ods = zip(csv, "mimetype", "content.xml", "META-INF/manifest.xml");
        byte[] packedOds = FilesTest.gzip(ods);
        refused(() -> open(ods, "")).hasMessageContaining(".ods");
        refused(() -> open(packedOds, "")).hasMessageContaining(".ods");
        refused(() -> Reads.open(Reads.resource("old.RData"), "")).hasMessageContaining("R data file");
        refused(() -> Reads.open(Reads.resource("old_xz.rds"), "")).hasMessageContaining("R data file");
        refused(() -> Reads.open(Reads.resource("people.xlsx"), "format = csv"))
                .hasMessageContaining("is a workbook, but data.format is csv");
        byte[] cut = Arrays.copyOf(zip(csv, "a.csv"), 80);
        refused(() -> open(cut, "")).hasMessageContaining("truncated");
        byte[] altered = zip(csv, "a.csv");
        altered[60] ^= 1;
        refused(() -> open(altered, "")).hasMessageMatching(".*(damaged|truncated).*");
        byte[] orc = Arrays.copyOf(sample("orc"), 200);
        refused(() -> open(orc, "")).hasMessageContaining("truncated");
        assertThat(open("ORCID,PAR1\n1,2\n".getBytes(UTF_8), "").columns()).containsExactly("ORCID", "PAR1");
    }

    @ParameterizedTest
    @CsvSource({"_delta_log/0.json,Delta", "metadata/v1.metadata.json,Iceberg", ".hoodie/hoodie.properties,Hudi"})
    void aTableWithALogIsRefusedFromAboveOrInside(String log, String kind) throws IOException {
        Path lake = folder.resolve(kind);
        Reads.write(lake.resolve("table/data/year=1/a.parquet"), sample("parquet"));
        Reads.write(lake.resolve("table/metadata/.notes"), new byte[1]);
        assertThat(rows(Reads.open(lake, ""))).hasSize(6);
        Reads.write(lake.resolve("table").resolve(log), new byte[1]);
        Files.createSymbolicLink(lake.resolve("link"), lake.resolve("table/data"));
        for (String path : List.of(".", "table", "table/data/*/*.parquet", "table/data/year=1/a.parquet", "link")) {
            refused(() -> DataSource.read(
                            SparkProvider.of(TestSpark.session()), Reads.options(lake, "path = \"" + path + "\"")))
                    .hasMessageContaining(kind + " table");
        }
    }
}

package dev.flypaper.data;

import static dev.flypaper.data.Reads.frame;
import static dev.flypaper.data.Reads.numbers;
import static dev.flypaper.data.Reads.refused;
import static dev.flypaper.data.Reads.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.TestSpark;
import dev.flypaper.model.Variable;
import dev.flypaper.numeric.RandomStream;
import dev.flypaper.sample.ModelFrame;
import dev.flypaper.spark.SparkProvider;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FilesTest {
    private static final Path EXAMPLE = Path.of("data", "anes96.csv").toAbsolutePath();

    @TempDir
    Path folder;

    private Path write(String name, String text) {
        return Reads.write(folder.resolve(name), text.getBytes(StandardCharsets.UTF_8));
    }

    static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream stream = new GZIPOutputStream(packed)) {
            stream.write(bytes);
        }
        return packed.toByteArray();
    }

    private static DataSource read(Path folder, String path) {
        return DataSource.read(SparkProvider.of(TestSpark.session()), Reads.options(folder, "path = \"" + path + "\""));
    }

    @Test
    void theExampleReadsTheSameInEveryForm() throws IOException {
        String text = Files.readString(EXAMPLE);
        List<String> expected =
                text.lines().skip(1).map(line -> line.replace(',', '|')).toList();
        List<Path> forms = List.of(
                EXAMPLE,
                Reads.resource("anes96.xlsx"),
                Reads.resource("anes96.dta"),
                write(
                        "office.csv",
                        "\ufeffElection study;;\r\n\r\n"
                                + text.replaceAll("(\\d)\n", "$1.00\n")
                                        .replace(',', ';')
                                        .replace('.', ',')
                                        .replace("\n", ";;\r\n")),
                Reads.write(
                        folder.resolve("unicode.txt"), text.replace(',', '\t').getBytes(StandardCharsets.UTF_16)),
                Reads.write(folder.resolve("packed.csv.gz"), gzip(text.getBytes(StandardCharsets.UTF_8))));
        for (Path form : forms) {
            assertThat(String.join(",", Reads.open(form, "").columns()))
                    .isEqualTo(text.lines().findFirst().orElseThrow());
            assertThat(rows(Reads.open(form, ""))).as("%s", form).isEqualTo(expected);
        }
        assertThat(rows(Reads.openInParts(forms.get(2), "", 15_000))).isEqualTo(expected);
    }

    @Test
    void foldersAndGlobsAreReadInPathOrderWithColumnsMatchedByName() {
        Path jobs = folder.resolve("my [jobs] {1}");
        write("my [jobs] {1}/waves/b.csv", "Y;x\n4;3\n");
        write("my [jobs] {1}/waves/a.csv", "x,y\n1,2\n");
        write("my [jobs] {1}/waves/_SUCCESS", "");
        write("my [jobs] {1}/a [1]: b.csv", "x\n9\n");
        assertThat(rows(read(jobs, "waves"))).containsExactly("1|2", "3|4");
        assertThat(rows(read(jobs, "waves/*.csv"))).containsExactly("1|2", "3|4");
        assertThat(rows(read(jobs, "a [1]: b.csv"))).containsExactly("9");
        write("my [jobs] {1}/waves/c.csv", "x,z\n1,2\n");
        refused(() -> read(jobs, "waves")).hasMessageContaining("waves/c.csv lacks the column 'y'");
        refused(() -> read(jobs, "waves/aa.csv")).hasMessageContainingAll("no file", "Did you mean 'a.csv'");
    }

    @Test
    void partitionFoldersOfTextFilesAreColumns() {
        write("table/year=2008/a.csv", "x\n1\n");
        write("table/year=2010/a.csv", "x\n2\n");
        assertThat(numbers(read(folder, "table"), "year + x")).containsExactly(2009, 2012);
    }

    @Test
    void theFingerprintIsOfTheBytesAloneAndNeverChanges() {
        write("waves/a.csv", "x\n1\n");
        write("waves/b.csv", "x\n2\n");
        // From Python's hashlib: sha256(sha256(a).digest() + sha256(b).digest()).
        assertThat(read(folder, "waves").fingerprint())
                .isEqualTo("a72d06a9b631489c03578303e11fbf59c753068583d25a2d68ca8067d1a0367c");
    }

    @Test
    void truncatedAndForeignFilesAreNamed() throws IOException {
        byte[] packed = gzip(Files.readAllBytes(EXAMPLE));
        Path cut = Reads.write(folder.resolve("cut.csv.gz"), Arrays.copyOf(packed, packed.length - 4));
        refused(() -> Reads.open(cut, "")).hasMessageContaining("cut.csv.gz is truncated");
        refused(() -> Reads.open(write("survey.sav", "$FL2@(#) SPSS"), "")).hasMessageContaining("SPSS");
        refused(() -> Reads.open(write("empty.csv", ""), "")).hasMessageContaining("empty");
    }

    /** Quoted line breaks, with what look like rows inside them, defeat a split at the next line. */
    @Test
    void aLargeFileIsReadInPartsWithTheSameRowsAndLines() {
        RandomStream random = new RandomStream(7);
        List<String> notes =
                List.of("plain", "\"two\nlines\"", "\"a\r\n7,b,8\n9,c\"", "\"\"\"\"", "\"x,\"\"\n\"\",y\"");
        List<String> ends = List.of("\n", "\r\n", "\r", "\n\n");
        StringBuilder text = new StringBuilder("\ufeffTitle\nid,note,x\n");
        for (int i = 0; i < 60; i++) {
            text.append(i)
                    .append(',')
                    .append(notes.get(random.nextInt(5)))
                    .append(',')
                    .append(random.nextInt(99))
                    .append(ends.get(random.nextInt(4)));
        }
        Path file = write("data.csv", text.toString());
        for (int bytes : new int[] {97, 250}) {
            assertThat(rows(Reads.openInParts(file, "", bytes))).hasSize(60).isEqualTo(rows(Reads.open(file, "")));
        }
        String line = "line " + (text.toString().lines().count() + 1) + " of";
        write("data.csv", text + "60,a,4O20\n");
        refused(() -> numbers(Reads.openInParts(file, "", 250), "x")).hasMessageContainingAll(line, "4O20");
        write("data.csv", text + "60,a\n" + text);
        refused(() -> Reads.openInParts(file, "", 250)).hasMessageContainingAll(line, "ragged");
        refused(() -> Reads.open(file, "")).hasMessageContainingAll(line, "ragged");
    }

    @Test
    void rowsAreNumberedAcrossChunks() {
        Path file = write(
                "data.csv",
                IntStream.rangeClosed(1, 70_000)
                        .mapToObj(i -> i + "," + (i == 69_000 ? "007" : "7") + "\n")
                        .collect(Collectors.joining("", "n,code\n", "")));
        String thousands = IntStream.rangeClosed(1, 99).mapToObj(i -> i + "000").collect(Collectors.joining(", "));
        ColumnRequest request =
                Reads.request("n in (" + thousands + ") and code != '007'", Reads.variable(Variable.Kind.NUMBER, "n"));
        ModelFrame frame = frame(Reads.open(file, ""), request);
        assertThat(frame.size()).isEqualTo(69);
        assertThat(Arrays.stream(frame.rowNumbers()).asDoubleStream().toArray()).isEqualTo(frame.numbers("n"));
    }
}

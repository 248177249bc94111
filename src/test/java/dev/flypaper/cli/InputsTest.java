package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flypaper.Flypaper;
import dev.flypaper.TestSpark;
import dev.flypaper.Workbench;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No command writes to or into anything that its job reads. */
class InputsTest extends CommandTest {
    private static final String MODEL =
            "model { type = ordered-probit, outcome = vote, x = [age] }, bootstrap.replicates = 0\n";

    private String rows = "";

    @BeforeEach
    void writeData() throws IOException {
        rows = Files.readString(Workbench.ANES);
        bench.file("data/a.csv", rows);
        bench.file("other.csv", rows);
        bench.file("part.txt", MODEL);
        bench.file("named.txt", "bootstrap.seed = 2");
        Files.createSymbolicLink(scratch.resolve("link"), scratch.resolve("data"));
        Files.createLink(scratch.resolve("hard.csv"), scratch.resolve("data/a.csv"));
    }

    @ParameterizedTest
    @CsvSource({
        "data/a.csv, data/a.csv",
        "data/*.csv, data/a.csv",
        "data/*.csv, data/new.csv",
        "data, link/new.csv",
        "file://HERE/data/a.csv, link/../data/a.csv",
        "data/a.csv, file://HERE/link/a.csv",
        "data/a.csv, hard.csv",
        "data/a.csv, other.csv",
        "data/a.csv, job.txt",
        "data/a.csv, part.txt",
        "data/a.csv, named.txt"
    })
    void simulateRefusesEverySpellingOfEveryInput(String path, String out) throws IOException {
        Path job = bench.file(
                "job.txt",
                ("include \"part.txt\"\ninclude file(\"HERE/named.txt\")\ngrid.file { a.data.path = \"" + path
                                + "\", b.data.path = other.csv }")
                        .replace("HERE", scratch.toString()));
        Map<Path, String> before = Workbench.contents(scratch);
        String target = (out.startsWith("file:") ? out : "HERE/" + out).replace("HERE", scratch.toString());
        bench.command("simulate", job.toString(), "--spec", "file=a", "--out", target)
                .refused("job's own");
        assertThat(Workbench.contents(scratch)).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"data, data/out", "data, link", "*/*/*.csv, new"})
    void runRefusesAFolderWhoseFilesWouldBecomeData(String path, String out) throws IOException {
        bench.file("deep/er/a.csv", rows);
        Path job = bench.job(MODEL + "data.path = \"" + path + "\"");
        Map<Path, String> before = Workbench.contents(scratch);
        bench.run(job, scratch.resolve(out), "--overwrite").refused("job's own data");
        assertThat(Workbench.contents(scratch)).isEqualTo(before);
    }

    @Test
    void runRefusesToReplaceTheEarlierResultsThatItReads() throws IOException {
        Path out = bench.run(bench.job(PROBIT), scratch.resolve("out")).ok().folder();
        Map<Path, String> before = Workbench.contents(out);
        String draws = "model { type = linear, outcome = value, x = [replicate] }\n";
        bench.run(bench.job(draws + "data.path = out/draws.parquet"), out, "--overwrite")
                .refused("job's own data");
        Flypaper api = Flypaper.fromText(draws)
                .data(TestSpark.session().read().parquet(out + "/draws.parquet"))
                .output(out.toString())
                .overwrite();
        assertThatThrownBy(() -> api.run(TestSpark.session())).hasMessageContaining("job's own data");
        assertThat(Workbench.contents(out)).isEqualTo(before);
    }

    @Test
    void resultsMayLieBesideTheInputs() {
        Path job = bench.job(MODEL + "data.path = \"o*.csv\"");
        bench.run(job, scratch, "--overwrite").ok();
        bench.command("report", scratch.toString()).ok();
        assertThat(scratch.resolve("other.csv")).hasContent(rows);
    }

    @Test
    void reportRefusesAFolderThatWasMovedIntoTheData() throws IOException {
        Path out = bench.run(bench.job(MODEL + "data.path = data"), scratch.resolve("out"))
                .ok()
                .folder();
        bench.command("report", Files.move(out, scratch.resolve("data/out")).toString())
                .refused("job's own data");
    }
}

package dev.flypaper.render;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import dev.flypaper.io.Folder;
import dev.flypaper.io.FolderLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportCommandTest {
    private static final List<String> DOCUMENTS = List.of("report.html", "table.tex", "table.md");

    private static Outcome original;

    @TempDir
    Path folder;

    private Workbench bench;

    @BeforeAll
    static void run(@TempDir Path scratch) {
        original = new Workbench(scratch)
                .run(Workbench.PROBIT + """
                grid.sample { all {}, "<b>old" { data.where = "age > 50" }, nobody { data.where = "age > 200" } }
                starts.grid { age = [-0.01, 0.01] }
                surfaces { one { age { steps = 5 } }, two { age { steps = 3 }, education { steps = 3 } } }
                """, "--set", "bootstrap.seed=7")
                .ok();
    }

    @BeforeEach
    void copy() throws IOException {
        bench = new Workbench(folder);
        folder = folder.resolve("out");
        Workbench.copy(original.folder(), folder);
    }

    @Test
    void aRunWritesWhatItsTablesHold() throws IOException {
        String estimate = String.format(
                Locale.ROOT,
                "%.4f",
                original.number(
                        "select estimate from estimates where spec = 'sample=all' and term = 'self_placement'"));
        for (String name : DOCUMENTS) {
            assertThat(Files.readString(folder.resolve(name)).replace("&.", ".").contains(estimate))
                    .as(name)
                    .isTrue();
        }
        String html = Files.readString(folder.resolve("report.html"));
        assertThat(html.substring(0, html.indexOf("</main>")))
                .contains(
                        "1 of 3 specifications could not be fitted",
                        "&lt;b&gt;old",
                        "Profile likelihood: two",
                        "2 starts found 1 peak",
                        "--set bootstrap.seed=7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "file://"})
    void rebuildsTheSameFilesFromAPathOrAUri(String scheme) throws IOException {
        Files.delete(folder.resolve("report.html"));
        Files.delete(folder.resolve("table.tex"));
        Files.writeString(folder.resolve("table.md"), "edited");
        bench.command("report", scheme + folder).ok();
        DOCUMENTS.forEach(name -> assertThat(folder.resolve(name))
                .hasSameBinaryContentAs(original.folder().resolve(name)));
    }

    @Test
    void refusesAFolderWithNoRunAndLeavesItAlone() throws IOException {
        Path empty = Files.createDirectory(folder.resolve("empty"));
        bench.command("report", empty.toString()).refused("holds no Flypaper run");
        assertThat(empty).isEmptyDirectory();
    }

    @Test
    void refusesAFolderThatIsInUse() {
        try (FolderLock held = FolderLock.acquire(
                new Folder(folder.toString(), new Configuration(false)), "_flypaper", message -> {})) {
            bench.command("report", held.folder().location()).refused("in use");
        }
    }

    @Test
    void namesADamagedOrMissingTableAndKeepsTheOldReport() throws IOException {
        Path part = folder.resolve("estimates.parquet/part-00000.parquet");
        Files.writeString(part, "not Parquet at all");
        bench.command("report", folder.toString()).refused("estimates.parquet", "run its job again");
        Files.copy(folder.resolve("fits.parquet/part-00000.parquet"), part, StandardCopyOption.REPLACE_EXISTING);
        bench.command("report", folder.toString()).refused("column term is missing");
        Files.delete(part);
        bench.command("report", folder.toString()).refused("lost its table estimates.parquet");
        assertThat(folder.resolve("report.html"))
                .hasSameBinaryContentAs(original.folder().resolve("report.html"));
    }
}

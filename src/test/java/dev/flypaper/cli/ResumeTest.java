package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import dev.flypaper.io.Folder;
import dev.flypaper.io.FolderLock;
import dev.flypaper.io.ObjectStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResumeTest extends CommandTest {
    private static final Path FIXTURES = Path.of("src/test/resources/format1");

    @Test
    void raisingReplicatesComputesOnlyTheNewOnes() {
        Outcome first = bench.run(PROBIT + "bootstrap.replicates = 21").ok();
        Outcome grown = bench.run(bench.job(PROBIT + "bootstrap.seed = 1"), first.folder())
                .ok();
        assertThat(grown.record("replicates_computed")).isEqualTo("19");
        assertThat(grown.everything()).isEqualTo(bench.run(PROBIT).ok().everything());
        bench.run(bench.job(PROBIT + "bootstrap.replicates = 5"), first.folder())
                .refused("can only grow");
    }

    @Test
    void tornAndDoubledBatchesChangeNothing() throws IOException {
        Path job = bench.job(PROBIT + "surfaces.s.age.steps = 9");
        Outcome run = bench.run(job, scratch.resolve("out")).ok();
        List<String> before = run.everything();
        try (Stream<Path> files = Files.walk(run.folder())) {
            for (Path batch :
                    files.filter(file -> file.toString().endsWith(".batch")).toList()) {
                if (batch.toString().contains("-0-32-")) {
                    Files.write(batch, Arrays.copyOf(Files.readAllBytes(batch), 30));
                } else {
                    Files.copy(batch, Path.of(batch.toString().replaceFirst("\\w{8}\\.batch", "00000000.batch")));
                }
            }
        }
        assertThat(bench.run(job, run.folder()).ok().everything()).isEqualTo(before);
        assertThat(run.record("replicates_computed")).isEqualTo("32");
    }

    @Test
    void aChangedJobOrChangedDataIsRefusedUnlessOverwritten() throws IOException {
        String data = Files.readString(Workbench.ANES);
        Path job = bench.job(PROBIT + "data.path = copy.csv");
        bench.file("copy.csv", data);
        Path folder = bench.run(job, scratch.resolve("out")).ok().folder();
        bench.run(job, folder, "--set", "bootstrap.seed=2").refused("bootstrap.seed was 1 and is now 2", "--overwrite");
        bench.file("copy.csv", data.replaceFirst("\n0,7,7", "\n0,7,6"));
        bench.run(job, folder).refused("data's fingerprint");
        Path notes = bench.file("out/csv/notes.txt", "mine");
        assertThat(bench.run(job, folder, "--overwrite").ok().everything())
                .isEqualTo(bench.run(job, scratch.resolve("fresh")).ok().everything());
        assertThat(notes).hasContent("mine");
    }

    @Test
    void otherFilesAreNeverTouched() {
        Path thesis = bench.file("mine/thesis.tex", "text");
        bench.run(bench.job(PROBIT), thesis.getParent()).refused("thesis.tex");
        assertThat(thesis.getParent().toFile().list()).containsExactly("thesis.tex");
        bench.run(bench.job(PROBIT), thesis.getParent(), "--overwrite").ok();
        assertThat(thesis).hasContent("text");
        Path report = bench.file("theirs/report.html", "text");
        bench.run(bench.job(PROBIT), report.getParent(), "--overwrite").refused("did not write");
        bench.run(bench.job(PROBIT), report, "--overwrite").refused("is a file");
        assertThat(report).hasContent("text");
    }

    @Test
    void aFolderInUseIsRefused() {
        Path folder = scratch.resolve("out");
        FolderLock held =
                FolderLock.acquire(new Folder(folder.toString(), new Configuration(false)), "_flypaper", message -> {});
        bench.run(bench.job(PROBIT), folder, "--overwrite").refused("in use");
        held.close();
        bench.run(bench.job(PROBIT), folder).ok();
    }

    @Test
    void jobDataAndOutputMayAllBeOnAnObjectStore() throws IOException {
        String store = "--conf=spark.hadoop.fs.store.impl=" + ObjectStore.class.getName();
        Files.copy(Workbench.ANES, scratch.resolve("copy.csv"));
        String job = "store://" + bench.job(PROBIT + "data.path = copy.csv");
        Path folder = scratch.resolve("a b");
        bench.command("run", store, job, "--out", "store://" + folder, "--set", "bootstrap.replicates=9")
                .ok();
        bench.command("run", store, job, "--out", "store://" + folder).ok();
        bench.command("report", store, "store://" + folder).ok();
        assertThat(Outcome.of(folder).record("replicates_computed")).isEqualTo("31");
        assertThat(Outcome.of(folder).everything())
                .isEqualTo(bench.run(PROBIT).ok().everything());
    }

    /** The fixtures were written by the first release. They must open for ever, and must never be made again. */
    @ParameterizedTest
    @CsvSource({"finished, 0", "unfinished, 24"})
    void foldersOfFormatVersion1Resume(String name, String missing) throws IOException {
        Workbench.copy(FIXTURES, scratch.resolve("format1"));
        Path job = scratch.resolve("format1/job.conf");
        assertThat(bench.command(
                                "report",
                                scratch.resolve("format1").resolve(name).toString())
                        .status())
                .isEqualTo(name.equals("finished") ? 0 : 2);
        Outcome resumed =
                bench.run(job, scratch.resolve("format1").resolve(name)).ok();
        assertThat(resumed.record("replicates_computed")).isEqualTo(missing);
        Outcome fresh = bench.run(job, scratch.resolve("fresh")).ok();
        for (String sql :
                List.of("select value from draws order by spec, replicate, term", "select conf_low from intervals")) {
            double[] released = Outcome.of(FIXTURES.resolve("finished")).numbers(sql);
            assertThat(resumed.numbers(sql)).containsExactly(released, within(1e-4));
            assertThat(fresh.numbers(sql)).containsExactly(released, within(1e-4));
        }
    }

    @Test
    void aLaterFormatIsRefused() throws IOException {
        Path record = bench.run(PROBIT).ok().folder().resolve("run.json");
        Files.writeString(record, Files.readString(record).replace("\"format_version\" : 1", "\"format_version\" : 2"));
        bench.run(bench.job(PROBIT), record.getParent()).refused("format version 2");
    }
}

package dev.flypaper.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real runs that die, collide or run out of disk. */
class CrashIT {
    @TempDir
    Path scratch;

    @Test
    void aKilledRunResumesToTheTablesOfAnUnbrokenOne() throws Exception {
        Workbench bench = new Workbench(scratch);
        Path job = bench.job(Processes.SLOW_JOB);
        Path folder = scratch.resolve("out");
        try (Processes processes = new Processes(scratch)) {
            Processes.Child first = processes.startRun(job, folder, "--master", "local[1]");
            Processes.await("saved batches", () -> Processes.batches(folder) > 3);
            // Paused, it cannot finish while the second run is tried.
            processes
                    .start("bash", "-c", "kill -STOP " + first.process().pid())
                    .finish(folder)
                    .ok();
            bench.run(job, folder).refused("in use");
            first.kill();
            assertUnfinished(folder);

            Processes.Child second = processes.startRun(job, folder, "--master", "local[2]");
            Processes.await(
                    "tables being written",
                    () -> Files.exists(folder.resolve("_flypaper/staging"))
                            || !second.process().isAlive());
            second.kill();
            assertThat(Outcome.of(folder).record("complete").equals("false")
                            || Files.exists(folder.resolve("report.html")))
                    .isTrue();

            Outcome resumed = processes
                    .startRun(job, folder, "--conf", "spark.default.parallelism=7")
                    .finish(folder)
                    .ok();
            assertThat(resumed.record("replicates_computed")).isEqualTo("0");
            assertThat(resumed.everything())
                    .isEqualTo(bench.run(job, scratch.resolve("unbroken")).ok().everything());
        }
    }

    /** A limit on the size of files fails writes as a full disk does, and needs no privilege. */
    @Test
    void aFullDiskGivesAClearErrorAndLeavesTheRunResumable() throws Exception {
        Workbench bench = new Workbench(scratch);
        Path job = bench.job(Workbench.PROBIT + "bootstrap.replicates = 20000");
        Path folder = scratch.resolve("out");
        try (Processes processes = new Processes(scratch).with("FLYPAPER_ARCHIVE", "off")) {
            String limited = "ulimit -f 1300; exec \"$0\" \"$@\"";
            Outcome full = processes
                    .start("bash", "-c", limited, Processes.LAUNCHER, "run", job.toString(), "--out", folder.toString())
                    .finish(folder);
            assertThat(full.status()).isEqualTo(1);
            assertThat(full.err())
                    .contains("Cannot write", "the same command resumes")
                    .doesNotContain("\tat ");
            assertUnfinished(folder);
        }
        Outcome resumed = bench.run(job, folder).ok();
        assertThat(Integer.parseInt(resumed.record("replicates_computed"))).isLessThan(20000);
        assertThat(resumed.rows("select * from estimates"))
                .isEqualTo(bench.run(job, scratch.resolve("unbroken")).ok().rows("select * from estimates"));
    }

    /** No folder can be made below a file, even by root. */
    @Test
    void anUnwritableFolderGivesAClearError() throws Exception {
        Workbench bench = new Workbench(scratch);
        Path folder = bench.file("file", "").resolve("out");
        try (Processes processes = new Processes(scratch)) {
            Outcome run =
                    processes.startRun(bench.job(Workbench.PROBIT), folder).finish(folder);
            assertThat(run.status()).isEqualTo(1);
            assertThat(run.err())
                    .contains("Cannot write to the folder " + folder)
                    .doesNotContain("\tat ");
        }
    }

    private static void assertUnfinished(Path folder) {
        assertThat(Outcome.of(folder).record("complete")).isEqualTo("false");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("run.json", "_flypaper");
    }
}

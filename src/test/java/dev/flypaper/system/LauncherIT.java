package dev.flypaper.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
    @TempDir
    Path scratch;

    @Test
    void aLocalClusterGivesTheEmbeddedResult() throws Exception {
        Workbench bench = new Workbench(scratch);
        Path job = bench.job(Workbench.PROBIT);
        try (Processes processes = new Processes(scratch)) {
            Outcome run = processes
                    .startRun(job, scratch.resolve("out"), "--master", "local-cluster[2,1,1024]")
                    .finish(scratch.resolve("out"))
                    .ok();
            assertThat(run.everything())
                    .isEqualTo(bench.run(job, scratch.resolve("embedded")).ok().everything());
        }
    }

    /** Spark refuses a heap under 450 MB, and the collector's settings decide how much of one it sees. */
    @Test
    void sparkStartsInAHeapOf512Megabytes() throws Exception {
        Path job = new Workbench(scratch).job(Workbench.PROBIT);
        Path folder = scratch.resolve("out");
        try (Processes processes = new Processes(scratch)) {
            Outcome run = processes
                    .startRun(job, folder, "--conf", "spark.driver.memory=512m")
                    .finish(folder)
                    .ok();
            assertThat(run.record("complete")).isEqualTo("true");
        }
    }

    /** With no Vector API the scalar kernel must load no vector class, and reach the same maxima. */
    @Test
    void theJarRunsWithoutTheVectorModule() throws Exception {
        Workbench bench = new Workbench(scratch);
        Path job = bench.job(Workbench.PROBIT + """
                grid.kind {
                  probit {}
                  linear { model.type = linear }
                  kinked { model { type = kinked-budget, outcome = age, x = [], budget { income = 1000, tariff = [{ from = 0, price = vote }, { from = 40, price = income }] } }, bootstrap.replicates = 0 }
                }""");
        Path options = bench.file(
                "jvm.options",
                Files.readString(Path.of("conf/jvm.options")).replace("--add-modules=jdk.incubator.vector", ""));
        Path folder = scratch.resolve("scalar");
        try (Processes processes = new Processes(scratch)) {
            Outcome scalar = processes
                    .start(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "@" + options,
                            "-cp",
                            Processes.HOME + "/target/flypaper.jar:" + Processes.HOME + "/target/spark/jars/*",
                            "dev.flypaper.cli.Main",
                            "run",
                            job.toString(),
                            "--out",
                            folder.toString())
                    .finish(folder)
                    .ok();
            assertThat(scalar.record("kernel")).isEqualTo("scalar");
            Outcome vector = bench.run(job, scratch.resolve("vector")).ok();
            for (String sql : List.of("select value from draws", "select log_lik from fits")) {
                assertThat(scalar.numbers(sql))
                        .doesNotContain(Double.NaN)
                        .containsExactly(vector.numbers(sql), within(1e-6));
            }
        }
    }

    @Test
    void theArchiveRunsAnExampleFromAPathWithSpacesThroughALink() throws Exception {
        Path place = Files.createDirectory(scratch.resolve("my programs"));
        String archive;
        try (Stream<Path> files = Files.list(Processes.HOME.resolve("target"))) {
            archive = files.map(Path::toString)
                    .filter(name -> name.endsWith(".tar.gz"))
                    .findFirst()
                    .orElseThrow();
        }
        try (Processes processes = new Processes(scratch).with("FLYPAPER_ARCHIVE", "off")) {
            processes
                    .start("tar", "xzf", archive, "--strip-components=1", "-C", place.toString())
                    .finish(place)
                    .ok();
            String link = Files.createSymbolicLink(scratch.resolve("flypaper"), place.resolve("bin/flypaper"))
                    .toString();
            Outcome version = processes.start(link, "--version").finish(place).ok();
            assertThat(version.out()).matches("flypaper \\d+\\.\\d+\\.\\d+\n");
            assertThat(version.err()).isEmpty();
            Outcome run = processes
                    .start(link, "run", "my programs/jobs/anes.conf")
                    .finish(scratch.resolve("out/anes"))
                    .ok();
            assertThat(run.out()).contains("n = 944");
            assertThat(run.err()).doesNotContain("INFO", "WARN", "\r");
            assertThat(run.folder().resolve("spark.log")).isNotEmptyFile();
        }
    }
}

package dev.flypaper.clusters;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import dev.flypaper.system.Processes;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Jobs whose files are all on HDFS, or all on an S3 server. The expected tables are those of a local run. */
class StoresIT {
    private static final String JOB = Processes.SLOW_JOB + "data.path = anes96.csv, bootstrap.replicates = 1200";
    private static final List<String> ONE_CORE = List.of("--master", "local[1]");

    @TempDir
    static Path scratch;

    private static Servers site;
    private static Workbench bench;
    private static String hdfs;
    private static Path job;
    private static List<String> local;

    @BeforeAll
    static void start() throws Exception {
        site = new Servers(scratch);
        site.startS3();
        hdfs = site.startHadoop() + "/work";
        bench = new Workbench(scratch);
        job = bench.file("job.conf", JOB);
        Path data = Files.copy(Workbench.ANES, scratch.resolve("anes96.csv"));
        for (String store : stores()) {
            site.upload(job, store);
            site.upload(data, store);
        }
        local = bench.run(job, scratch.resolve("local")).ok().everything();
    }

    @AfterAll
    static void stop() throws IOException {
        site.close();
    }

    static List<String> stores() {
        return List.of(hdfs, Servers.BUCKET);
    }

    private static Processes.Child run(String store, String folder, String... flags) throws IOException {
        Stream<String> command = Stream.of("run", store + "/job.conf", "--out", folder);
        return site.submit(ONE_CORE, Stream.concat(command, Stream.of(flags)).toArray(String[]::new));
    }

    @ParameterizedTest
    @MethodSource("stores")
    void aKilledRunResumesPastADamagedBatchAndIsExtended(String store) throws Exception {
        String folder = store + "/killed";
        Processes.Child first = run(store, folder);
        Processes.await(
                "saved batches",
                () -> site.checkpoints(folder) > 3 || !first.process().isAlive());
        first.kill();
        assertThat(site.download(folder).record("complete"))
                .as(Files.readString(first.err()))
                .isEqualTo("false");

        assertThat(run(store, folder).finish(scratch).ok().err()).contains("Another run has held");
        Outcome resumed = site.download(folder);
        assertThat(Integer.parseInt(resumed.record("replicates_computed"))).isBetween(1, 1199);
        assertThat(resumed.everything()).isEqualTo(local);

        damageABatch(folder);
        String[] more = {"--set", "bootstrap.replicates = 1300"};
        run(store, folder, more).finish(scratch).ok();
        Outcome extended = site.download(folder);
        assertThat(Integer.parseInt(extended.record("replicates_computed"))).isBetween(101, 1299);
        assertThat(extended.everything())
                .isEqualTo(bench.run(job, scratch.resolve("longer"), more).ok().everything());
    }

    /** On HDFS a byte of the data node's only copy changes, which fails its checksum. On S3 the object is cut short. */
    private static void damageABatch(String folder) throws IOException {
        String name = site.files(folder).stream()
                .filter(file -> file.endsWith(".batch"))
                .findFirst()
                .orElseThrow();
        org.apache.hadoop.fs.Path batch = new org.apache.hadoop.fs.Path(folder, name);
        if (!(site.system(folder) instanceof DistributedFileSystem system)) {
            try (OutputStream out = site.system(folder).create(batch)) {
                out.write(new byte[9]);
            }
            return;
        }
        String block = system.getClient()
                .getLocatedBlocks(batch.toUri().getPath(), 0)
                .get(0)
                .getBlock()
                .getBlockName();
        try (Stream<Path> files = Files.walk(scratch.resolve("hadoop/hdfs"));
                RandomAccessFile copy = new RandomAccessFile(
                        files.filter(file -> file.endsWith(block))
                                .findFirst()
                                .orElseThrow()
                                .toFile(),
                        "rw")) {
            copy.write(0x7f);
        }
    }

    @Test
    void theDocumentedCommandFinishesOnS3AndWritesNoCredential() throws Exception {
        Outcome run = site.documented("docs/clusters.md", "## S3", Map.of("BUCKET", "bucket", "FOLDER", "documented"))
                .finish(scratch)
                .ok();
        Outcome folder = site.download(Servers.BUCKET + "/documented");
        assertThat(folder.everything()).isEqualTo(local);
        assertThat(run.out() + run.err()).doesNotContain(Servers.SECRET);
        for (Path file : Workbench.contents(folder.folder()).keySet()) {
            assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
                    .as(file.toString())
                    .doesNotContain(Servers.SECRET);
        }
    }

    @Test
    void partitionedReplicatesShareTheirFiles() throws Exception {
        String folder = Servers.BUCKET + "/partitioned";
        String settings = "engine.mode = partitioned, model.marginal-effects = false,"
                + " bootstrap { scheme = poisson, replicates = 600, intervals = [percentile] }";
        long before = site.s3Requests();
        run(Servers.BUCKET, folder, "--set", settings).finish(scratch).ok();
        long requests = site.s3Requests() - before;
        System.out.println("600 partitioned replicates on S3: " + requests + " requests");
        assertThat(requests).isBetween(50L, 1200L);
        assertThat(site.checkpoints(folder)).isLessThan(40);
        assertThat(site.download(folder).everything())
                .isEqualTo(bench.run(job, scratch.resolve("partitioned"), "--set", settings)
                        .ok()
                        .everything());
    }

    @Test
    void aRunThatWakesAfterAnotherHasFinishedChangesNothing() throws Exception {
        String folder = hdfs + "/frozen";
        Processes.Child frozen = run(hdfs, folder);
        Processes.await(
                "the lease",
                () -> site.files(folder).contains("run.json")
                        || !frozen.process().isAlive());
        signal("STOP", frozen);
        run(hdfs, folder).finish(scratch).ok();
        List<String> finished = site.files(folder);
        signal("CONT", frozen);

        Outcome woken = frozen.finish(scratch);
        assertThat(woken.status()).as(woken.err()).isEqualTo(2);
        assertThat(woken.err()).contains("has lost the folder");
        assertThat(site.files(folder)).isEqualTo(finished);
        assertThat(site.download(folder).everything()).isEqualTo(local);
    }

    private static void signal(String name, Processes.Child child) throws Exception {
        site.processes
                .start("bash", "-c", "kill -" + name + " " + child.process().pid())
                .finish(scratch)
                .ok();
    }

    @Test
    void aMissingBucketIsFoundBeforeTheDataIsRead() throws Exception {
        Outcome run = run(Servers.BUCKET, "s3a://no-such-bucket/out", "--set", "data.path = absent.csv")
                .finish(scratch);
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err())
                .contains("Error: Cannot", "s3a://no-such-bucket/out")
                .doesNotContain("absent.csv");
    }

    @Test
    void aRefusalByTheStoreIsNotCalledDamage() throws Exception {
        String data = "data.path = \"" + Servers.BUCKET + "/anes96.csv\"";
        Outcome run = site.submit(
                        List.of("--conf", "spark.hadoop.fs.s3a.secret.key=another-dummy"),
                        "run",
                        job.toString(),
                        "--set",
                        data,
                        "--out",
                        hdfs + "/refused")
                .finish(scratch);
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("403").doesNotContain("damaged", "another-dummy");
    }
}

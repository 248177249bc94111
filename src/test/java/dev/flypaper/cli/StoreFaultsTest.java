package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import dev.flypaper.io.ObjectStore;
import dev.flypaper.message.Credentials;
import dev.flypaper.results.RunRecord;
import dev.flypaper.spark.SparkJobException;
import java.io.Closeable;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.spark.SparkException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a user is told when a store or a cluster fails. The stand-in store throws what S3A and HDFS do. */
class StoreFaultsTest extends CommandTest {
    private static final String STORE = "spark.hadoop.fs.store.impl=" + ObjectStore.class.getName();

    @Test
    void aTimeOutOrARefusalOfTheDataIsNotCalledDamage() throws IOException {
        String path = "data.path = \"store://" + Workbench.ANES + "\"\n";
        for (IOException failure :
                List.of(new SocketTimeoutException("Read timed out"), new AccessDeniedException("403 Forbidden"))) {
            try (Closeable unused = ObjectStore.refuse(".*anes96.csv", failure)) {
                Outcome run = bench.run(PROBIT + path, "--conf", STORE);
                assertThat(run.status()).isEqualTo(1);
                assertThat(run.err()).contains(failure.getMessage(), "resumes").doesNotContain("damaged", "\tat ");
            }
        }
    }

    @Test
    void aTimeOutStopsAResumeAndABadBlockIsComputedAgain() throws IOException {
        Path out = scratch.resolve("out");
        String[] command = {"run", bench.job(PROBIT).toString(), "--out", "store://" + out, "--conf", STORE};
        bench.command(command).ok();
        List<String> whole = Outcome.of(out).everything();
        try (Closeable unused = ObjectStore.refuse(".*\\.batch", new SocketTimeoutException("Read timed out"))) {
            assertThat(bench.command(command).err())
                    .contains("Read timed out")
                    .doesNotContain("damaged", "computed again");
        }
        String saved = Workbench.contents(out).keySet().stream()
                .map(file -> file.getFileName().toString())
                .filter(name -> name.matches(".*-40-.*batch"))
                .findAny()
                .orElseThrow();
        try (Closeable unused = ObjectStore.refuse(".*" + saved, new ChecksumException("Checksum error", 0))) {
            assertThat(bench.command(command).ok().err()).contains("computed again", "Checksum error");
        }
        assertThat(Outcome.of(out).everything()).isEqualTo(whole);
    }

    @Test
    void aFolderThatCannotBeWrittenIsFoundBeforeTheDataIsRead() {
        Path out = bench.file("file", "").resolve("out");
        Outcome run = bench.run(bench.job(PROBIT + "data.path = absent.csv"), out);
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("Cannot write to the folder " + out).doesNotContain("absent.csv");
    }

    @Test
    void tryingTheFolderLeavesNoTrace() {
        bench.run(bench.job(PROBIT + "data.path = absent.csv"), scratch.resolve("new/out"))
                .refused("absent.csv");
        assertThat(scratch.resolve("new")).doesNotExist();
    }

    @Test
    void aMissingConnectorIsNamed() {
        String absent = "spark.hadoop.fs.s3a.impl=org.example.Absent";
        bench.command("run", bench.job(PROBIT).toString(), "--out", "s3a://bucket/out", "--conf", absent)
                .refused("No connector for s3a://", "hadoop-aws");
        bench.run(PROBIT + "data.path = \"s3a://bucket/a.csv\"", "--conf", absent)
                .refused("No connector for s3a://");
        bench.command("report", "nostore://bucket/out").refused("No connector for nostore://");
    }

    @Test
    void aPlainPathThatIsNotLocalIsTriedAmongTheSentFilesAndOnTheDefaultFileSystem() throws IOException {
        List<String> expected = bench.run(PROBIT).ok().everything();
        Outcome sent = bench.run(
                        PROBIT + "data.path = ../data/anes96.csv", "--conf", "spark.files=" + Workbench.ANES.toUri())
                .ok();
        assertThat(sent.err()).contains("so the data is read from " + Workbench.ANES);
        assertThat(sent.everything()).isEqualTo(expected);
        bench.run(PROBIT + "grid.data.path = [a/anes96.csv, b/anes96.csv]", "--conf", "spark.files=" + Workbench.ANES)
                .refused("both would be read");
        // The stand-in's working folder is the project's, and the job's is not.
        Outcome stored = bench.run(
                        PROBIT + "data.path = data/anes96.csv",
                        "--conf",
                        STORE,
                        "--conf",
                        "spark.hadoop.fs.defaultFS=store:///")
                .ok();
        assertThat(stored.err()).contains("so the data is read from store:");
        assertThat(stored.everything()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            s3a://AKIA:se/cr+et@bucket/a.csv        | s3a://***@bucket/a.csv
            see https://host/a.csv?sv=1&sig=abc now | see https://host/a.csv?*** now
            abfs://container@account/a.csv          | abfs://container@account/a.csv
            hdfs://node:8020/users/a@b/x?.csv       | hdfs://node:8020/users/a@b/x?.csv
            """)
    void credentialsInAUriAreHidden(String text, String shown) {
        assertThat(Credentials.redact(text)).isEqualTo(shown);
        assertThat(RunRecord.of(Map.of("overrides", List.of(text))).json().texts("overrides"))
                .containsExactly(shown);
    }

    /** The messages are those of Spark's scheduler, and of its YARN and Kubernetes back ends. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Lost task 0.0 (localhost executor driver): java.lang.OutOfMemoryError: Java heap space | spark.driver.memory=
            Lost task 0.3 (node executor 2): java.lang.OutOfMemoryError: Java heap space           | spark.executor.memory=
            ExecutorLostFailure (executor 3 exited) Reason: Command exited with code 52            | spark.executor.memory=
            (executor 3 exited) Container killed by YARN for exceeding physical memory limits      | spark.executor.memoryOverhead=
            (executor 3 exited) termination reason: OOMKilled                                      | spark.executor.memoryOverhead=
            """)
    void runningOutOfMemoryNamesTheSetting(String message, String setting) {
        Failure failure = Failure.of(new SparkJobException(new SparkException(message)));
        assertThat(failure.message()).contains("ut of memory", setting);
        assertThat(failure.status()).isEqualTo(1);
    }
}

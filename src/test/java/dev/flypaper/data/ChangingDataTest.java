package dev.flypaper.data;

import static dev.flypaper.data.Reads.refused;
import static dev.flypaper.data.Reads.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flypaper.TestSpark;
import dev.flypaper.message.StorageException;
import dev.flypaper.spark.SparkProvider;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data that changes, vanishes or cannot be reached is never mixed with what was read, nor called damaged. */
class ChangingDataTest {
    private static final AtomicLong COUNTER = new AtomicLong();

    @TempDir
    Path folder;

    /** Local files under the scheme {@code flaky}, which times out once it has opened so many. */
    public static final class FlakyStore extends RawLocalFileSystem {
        static final AtomicInteger OPENS_LEFT = new AtomicInteger();

        @Override
        public URI getUri() {
            return URI.create("flaky:///");
        }

        @Override
        public FSDataInputStream open(org.apache.hadoop.fs.Path path, int buffer) throws IOException {
            if (OPENS_LEFT.getAndDecrement() <= 0) {
                throw new SocketTimeoutException("Read timed out");
            }
            return super.open(path, buffer);
        }
    }

    private static Set<Integer> cached() {
        return Set.copyOf(SparkProvider.of(TestSpark.session())
                .context()
                .getPersistentRDDs()
                .keySet());
    }

    private static void assertChanged(Runnable reading) {
        assertThatThrownBy(reading::run).isInstanceOf(StorageException.class).hasMessageContaining("changed while");
    }

    @ParameterizedTest
    @ValueSource(longs = {100_000, 1 << 25})
    void aChangeOfOneByteIsSeenThoughLengthAndTimeStay(long splitBytes) throws IOException {
        byte[] bytes = ("x\n" + "1234567\n".repeat(30_000)).getBytes(UTF_8);
        Path file = Reads.write(folder.resolve("data.csv"), bytes);
        String fingerprint = Reads.open(file, "").fingerprint();
        DataSource source = Reads.openInParts(file, "", splitBytes);
        FileTime time = Files.getLastModifiedTime(file);
        byte[] changed = bytes.clone();
        changed[200_003] = '9';
        Files.setLastModifiedTime(Reads.write(file, changed), time);
        assertThat(source.fingerprint()).isEqualTo(fingerprint);
        assertChanged(source::cells);
        Reads.write(file, Arrays.copyOf(bytes, bytes.length + 2));
        assertChanged(source::cells);
        Files.delete(file);
        assertThatThrownBy(source::cells)
                .isInstanceOf(StorageException.class)
                .hasMessageStartingWith("Cannot read data.csv");
        Reads.write(file, bytes);
        assertThat(source.cells()).hasSize(30_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"anes96.dta", "anes96.xlsx", "faults/parquet-time/data.parquet"})
    void everyFormatSeesAChange(String name) throws IOException {
        byte[] bytes = Files.readAllBytes(Reads.resource(name));
        DataSource source = Reads.open(Reads.write(folder.resolve("data"), bytes), "");
        bytes[bytes.length / 2]++;
        Reads.write(folder.resolve("data"), bytes);
        assertChanged(source::cells);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "old_110.dta",
                "times_iso.xlsx",
                "faults/parquet-time/data.parquet",
                "faults/space-separated/data.txt"
            })
    void aTimeOutAtAnyPointIsTheStoresFault(String name) {
        Configuration hadoop = TestSpark.session().sparkContext().hadoopConfiguration();
        hadoop.set("fs.flaky.impl", FlakyStore.class.getName());
        Runnable reading = () -> DataSource.read(
                        SparkProvider.of(TestSpark.session()),
                        Reads.options(folder, "path = \"flaky://" + Reads.resource(name) + "\""))
                .cells();
        FlakyStore.OPENS_LEFT.set(1000);
        reading.run();
        for (int opens = 999 - FlakyStore.OPENS_LEFT.get(); opens >= 0; opens--) {
            FlakyStore.OPENS_LEFT.set(opens);
            assertThatThrownBy(reading::run)
                    .isInstanceOf(StorageException.class)
                    .hasMessageContaining("timed out");
        }
    }

    @Test
    void aPathThatIsWronglyWrittenIsTheJobsFault() {
        for (String path : List.of("nowhere://a/b.csv", "a[b.csv")) {
            refused(() -> DataSource.read(
                            SparkProvider.of(TestSpark.session()), Reads.options(folder, "path = \"" + path + "\"")))
                    .hasMessageContaining("data.path");
        }
    }

    @Test
    void aDatasetThatComesOutDifferentlyTheSecondTimeIsStopped() {
        Dataset<Row> counting = TestSpark.session()
                .range(0, 4, 1, 1)
                .map((MapFunction<Long, Long>) id -> COUNTER.incrementAndGet(), Encoders.LONG())
                .toDF();
        try (DataSource source = DataSource.of(counting, Reads.options(folder, ""))) {
            assertThat(rows(source)).hasSize(4).isEqualTo(rows(source));
            source.input().release();
            assertChanged(source::cells);
        }
    }

    @Test
    void nothingStaysCachedAfterClosingOrFailing() {
        Set<Integer> before = cached();
        Dataset<Row> rows = TestSpark.session().range(4).toDF();
        try (DataSource source = DataSource.of(rows, Reads.options(folder, ""))) {
            assertThat(source.cells()).hasSize(4);
            assertThat(cached()).anyMatch(id -> !before.contains(id));
        }
        refused(() -> DataSource.of(rows, Reads.options(folder, "types { unknown = text }")));
        refused(() -> DataSource.of(rows.where("id > 9"), Reads.options(folder, "")));
        assertThatThrownBy(() -> DataSource.of(rows.selectExpr("raise_error('no') as x"), Reads.options(folder, "")))
                .isInstanceOf(RuntimeException.class);
        assertThat(cached()).isSubsetOf(before);
    }
}

package dev.flypaper.engine.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flypaper.TestSpark;
import dev.flypaper.io.Folder;
import dev.flypaper.message.StorageException;
import dev.flypaper.model.Estimate;
import dev.flypaper.model.FitStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointTest {
    private static final String KEY = "0123456789abcdef";

    private Path folder;
    private CheckpointStore store;

    @BeforeEach
    void open(@TempDir Path scratch) {
        folder = scratch.resolve("saved");
        store = new CheckpointStore(new Folder(scratch.toString(), new Configuration(false)), "saved");
        store.open();
    }

    /** The bytes are laid out by hand from docs/tables.md, and the checksum is that of Python's zlib.crc32. */
    @Test
    void aFileHasTheDocumentedBytes() {
        CheckpointFile file =
                store.save(KEY, 3, List.of(new Estimate(FitStatus.BOUNDARY, "é", -2, 7, new double[] {1})));
        assertThat(file.name()).matches(KEY + "-3-4-[0-9a-f]{8}\\.batch");
        assertThat(HexFormat.of().formatHex(store.read(file)))
                .isEqualTo("01" + "00000002c3a9" + "c000000000000000" + "00000007" + "000000013ff0000000000000"
                        + "73c42a25");
    }

    @Test
    void overlappingFilesGiveEachFitOnceAndLeaveTheTrueGaps() {
        save(0, 5);
        save(3, 9);
        save(4, 6);
        save(12, 20);
        CheckpointIndex index = new CheckpointIndex(store, TestSpark.runner());
        assertThat(index.missing(KEY, 25))
                .containsExactly(new CheckpointIndex.Gap(9, 12), new CheckpointIndex.Gap(20, 25));
        assertThat(index.missing(KEY, 9)).isEmpty();
        assertThat(index.saved(KEY, 8).split(3).stream().map(CheckpointTest::numbers))
                .containsExactly(List.of(0, 1, 2), List.of(3, 4, 5), List.of(6, 7));
    }

    @Test
    void aFileThatIsCutShortOrChangedAnywhereIsMissing() throws IOException {
        Path file = folder.resolve(save(0, 2).name());
        byte[] whole = Files.readAllBytes(file);
        for (int at = 0; at < whole.length; at++) {
            byte[] changed = whole.clone();
            changed[at] = (byte) (changed[at] ^ 1);
            for (byte[] damaged : List.of(changed, Arrays.copyOf(whole, at))) {
                Files.write(file, damaged);
                assertThat(new CheckpointIndex(store, TestSpark.runner()).missing(KEY, 2))
                        .containsExactly(new CheckpointIndex.Gap(0, 2));
            }
        }
    }

    @Test
    void anExecutorWithADiskOfItsOwnSaysSo() throws IOException {
        Files.delete(folder.resolve("shared"));
        assertThatThrownBy(() -> save(0, 1))
                .isInstanceOf(StorageException.class)
                .hasMessageContaining("every machine shares");
    }

    @Test
    void manyFilesAreCheckedByTasksAndOneThatCannotBeReadIsMissing() throws IOException {
        IntStream.range(0, 20).forEach(k -> save(k, k + 1));
        Files.createDirectory(folder.resolve(KEY + "-20-22-00000000.batch"));
        Files.write(folder.resolve(KEY + "-3-5-00000000.batch"), new byte[0]);
        List<CheckpointIndex> opened = new ArrayList<>();
        assertThat(TestSpark.jobsOf(() -> opened.add(new CheckpointIndex(store, TestSpark.runner()))))
                .containsExactly("Flypaper: checking saved work");
        assertThat(opened.get(0).missing(KEY, 22)).containsExactly(new CheckpointIndex.Gap(20, 22));
        assertThat(opened.get(0).faults()).singleElement().asString().contains("Cannot read", "-20-22-");
    }

    @Test
    void fitsThatEndOutOfOrderAreSavedInOrderInOneFile() {
        CheckpointWriter writer = new CheckpointWriter(store, KEY, 2, 6, Duration.ofHours(1));
        List<CheckpointFile> files = Stream.of(4, 2, 5, 3)
                .flatMap(k -> writer.add(k, List.of(Estimate.ok(0, new double[] {k}))).stream())
                .toList();
        assertThat(files).hasSize(1);
        assertThat(numbers(new SavedFits(store, files, 2, 6))).containsExactly(2, 3, 4, 5);
    }

    private CheckpointFile save(int from, int to) {
        return store.save(
                KEY,
                from,
                IntStream.range(from, to)
                        .mapToObj(k -> Estimate.ok(0, new double[] {k}))
                        .toList());
    }

    private static List<Integer> numbers(SavedFits saved) {
        return saved.toList().stream().map(fit -> (int) fit.values()[0]).toList();
    }
}

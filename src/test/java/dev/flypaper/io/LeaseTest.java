package dev.flypaper.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeaseTest {
    private static final Duration HEARTBEAT = Duration.ofMillis(200);

    private final List<String> heard = new ArrayList<>();

    @TempDir
    Path scratch;

    @Test
    void aLivingHolderKeepsOthersOutUntilItLetsGo() {
        Folder folder = new Folder(scratch.toString(), new Configuration(false));
        try (Lease first = Lease.acquire(folder, "state", HEARTBEAT, heard::add)) {
            assertThatThrownBy(() -> Lease.acquire(folder, "state", Duration.ofSeconds(1), heard::add))
                    .hasMessageContaining("in use");
            first.folder().write("table", out -> {});
        }
        assertThat(folder.list("state/leases")).isEmpty();
        assertThat(heard).singleElement().asString().contains("Waiting up to 5 seconds");
    }

    @Test
    void aSilentHolderIsReplacedAndThenChangesNothingFromItsDriverOrItsTasks() throws IOException {
        Folder folder = new Folder(scratch.toString(), new Configuration(false));
        try (Lease asleep = Lease.acquire(folder, "state", Duration.ofHours(1), heard::add);
                Lease second = Lease.acquire(folder, "state", HEARTBEAT, heard::add)) {
            second.folder().write("table", out -> out.write(7));
            for (Folder lost : List.of(asleep.folder(), SerializationUtils.roundtrip(asleep.folder()))) {
                assertThatThrownBy(() -> lost.write("table", out -> {})).hasMessageContaining("has lost the folder");
                assertThatThrownBy(() -> lost.move("table", "other")).hasMessageContaining("has lost the folder");
                assertThatThrownBy(() -> lost.delete("table")).hasMessageContaining("has lost the folder");
            }
        }
        assertThat(Files.readAllBytes(scratch.resolve("table"))).containsExactly(7);
    }

    @Test
    void aFailureAfterATakeoverIsReportedAsTheLossAndRemovesNothing() throws IOException {
        Folder folder = new Folder(scratch.toString(), new Configuration(false));
        RuntimeException failure = new IllegalStateException("a file has gone");
        try (Lease asleep = Lease.acquire(folder, "state", Duration.ofHours(1), heard::add)) {
            assertThat(asleep.folder().explain(failure)).isSameAs(failure);
            assertThatThrownBy(() -> asleep.folder().write("table", out -> {
                        try (Lease second = Lease.acquire(folder, "state", HEARTBEAT, heard::add)) {
                            second.folder().write("table", other -> other.write(7));
                        }
                        throw new IOException("the stream has gone");
                    }))
                    .hasMessageContaining("has lost the folder");
            assertThat(asleep.folder().explain(failure)).hasMessageContaining("has lost the folder");
        }
        assertThat(Files.readAllBytes(scratch.resolve("table"))).containsExactly(7);
    }
}

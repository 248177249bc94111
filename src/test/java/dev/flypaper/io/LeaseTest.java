package dev.flypaper.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeaseTest {
    private static final Duration HEARTBEAT = Duration.ofMillis(200);

    @TempDir
    Path scratch;

    @Test
    void aLivingHolderKeepsOthersOutUntilItLetsGo() {
        Folder folder = new Folder(scratch.toString(), new Configuration(false));
        try (Lease first = Lease.acquire(folder, "state", HEARTBEAT)) {
            assertThatThrownBy(() -> Lease.acquire(folder, "state", Duration.ofSeconds(1)))
                    .hasMessageContaining("in use");
            first.verify();
        }
        assertThat(folder.list("state/leases")).isEmpty();
    }

    @Test
    void aSilentHolderIsReplacedAndLearnsOfIt() {
        Folder folder = new Folder(scratch.toString(), new Configuration(false));
        try (Lease asleep = Lease.acquire(folder, "state", Duration.ofHours(1));
                Lease second = Lease.acquire(folder, "state", HEARTBEAT)) {
            second.verify();
            assertThatThrownBy(asleep::verify).hasMessageContaining("in use");
        }
    }
}

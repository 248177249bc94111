package dev.flypaper.io;

import dev.flypaper.message.StorageException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A lock for file systems that have none. Its holder keeps replacing a numbered file; a newcomer watches, and takes
 * over when nothing changes. No two clocks are compared.
 */
final class Lease implements FolderLock {
    static final Duration HEARTBEAT = Duration.ofSeconds(3);
    private static final int MISSED_BEATS = 5;

    private final Folder folder;
    private final String leases;
    private final String holder = UUID.randomUUID().toString();
    private final ScheduledExecutorService heart = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "flypaper-lease");
        thread.setDaemon(true);
        return thread;
    });
    private long beat;
    private boolean lost;

    private Lease(Folder folder, String subfolder) {
        this.folder = folder;
        leases = subfolder + "/leases";
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A beat that fails is tried again at the next.
    static Lease acquire(Folder folder, String subfolder, Duration heartbeat) {
        Lease lease = new Lease(folder, subfolder);
        try {
            folder.write(lease.file(0), out -> {});
            lease.heart.scheduleWithFixedDelay(
                    lease::renew, heartbeat.toMillis(), heartbeat.toMillis(), TimeUnit.MILLISECONDS);
            lease.outwait(heartbeat);
            return lease;
        } catch (RuntimeException e) {
            lease.close();
            throw e;
        }
    }

    private void outwait(Duration heartbeat) {
        List<String> first = rivals();
        for (int waited = 0; waited < MISSED_BEATS && !first.isEmpty(); waited++) {
            LockSupport.parkNanos(heartbeat.toNanos());
            if (!first.containsAll(rivals())) {
                throw FolderLock.inUse(folder);
            }
        }
        first.forEach(name -> folder.delete(leases + "/" + name));
    }

    private List<String> rivals() {
        return folder.list(leases).stream()
                .filter(name -> !name.startsWith(holder))
                .toList();
    }

    private String file(long number) {
        return leases + "/" + holder + "-" + number;
    }

    private synchronized void renew() {
        try {
            lost |= !folder.exists(file(beat));
            if (!lost) {
                folder.write(file(beat + 1), out -> {});
                folder.delete(file(beat++));
            }
        } catch (StorageException passing) {
            // The run's own writes will report a file system that stays down.
        }
    }

    @Override
    public synchronized void verify() {
        if (lost || !folder.exists(file(beat))) {
            throw FolderLock.inUse(folder);
        }
    }

    @Override
    public synchronized void close() {
        lost = true;
        heart.shutdown();
        folder.delete(file(beat));
    }
}

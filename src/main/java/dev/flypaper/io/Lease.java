package dev.flypaper.io;

import dev.flypaper.api.InputException;
import dev.flypaper.message.StorageException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * A lock for file systems that have none. Its holder keeps replacing a numbered file; a newcomer watches, and takes over
 * when nothing changes. No two clocks are compared. The holder also has a file whose name stays, which the newcomer
 * removes. The holder's driver and executors look for that file before each change that they make.
 */
final class Lease implements FolderLock {
    static final Duration HEARTBEAT = Duration.ofSeconds(3);
    private static final int MISSED_BEATS = 5;

    private final Folder plain;
    private final String leases;
    private final String holder = UUID.randomUUID().toString();
    private final ScheduledExecutorService heart = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "flypaper-lease");
        thread.setDaemon(true);
        return thread;
    });
    private long beat;

    private Lease(Folder plain, String subfolder) {
        this.plain = plain;
        leases = subfolder + "/leases";
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A beat that fails is tried again at the next.
    static Lease acquire(Folder folder, String subfolder, Duration heartbeat, Consumer<String> listener) {
        Lease lease = new Lease(folder, subfolder);
        try {
            folder.write(lease.file(""), out -> {});
            lease.heart.scheduleWithFixedDelay(
                    lease::renew, heartbeat.toMillis(), heartbeat.toMillis(), TimeUnit.MILLISECONDS);
            lease.outwait(heartbeat, listener);
            return lease;
        } catch (RuntimeException e) {
            lease.close();
            throw e;
        }
    }

    private void outwait(Duration heartbeat, Consumer<String> listener) {
        List<String> first = rivals();
        if (!first.isEmpty()) {
            listener.accept("Another run has held " + plain.location() + ". Waiting up to "
                    + heartbeat.multipliedBy(MISSED_BEATS).toSeconds() + " seconds to see whether it is still alive.");
        }
        List<String> rivals = first;
        for (int waited = 0; waited < MISSED_BEATS && !rivals.isEmpty(); waited++) {
            sleep(heartbeat);
            rivals = rivals();
            if (!first.containsAll(rivals)) {
                throw FolderLock.inUse(plain);
            }
        }
        rivals.forEach(name -> folder().delete(leases + "/" + name));
    }

    private void sleep(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StorageException("Interrupted while waiting for the folder " + plain.location() + ".", e);
        }
    }

    private List<String> rivals() {
        return plain.list(leases).stream()
                .filter(name -> !name.startsWith(holder))
                .toList();
    }

    private String file(String suffix) {
        return leases + "/" + holder + suffix;
    }

    /** An exception that escaped would end the heartbeat. */
    private synchronized void renew() {
        try {
            folder().write(file("-" + (beat + 1)), out -> {});
            plain.delete(file("-" + beat++));
        } catch (InputException lost) {
            heart.shutdown();
        } catch (RuntimeException | Error e) {
            LoggerFactory.getLogger(Lease.class).warn("The lease could not be renewed this time: {}", e.toString());
        }
    }

    @Override
    public Folder folder() {
        return plain.heldBy(file(""));
    }

    @Override
    public synchronized void close() {
        heart.shutdown();
        try {
            plain.delete(file(""));
            plain.list(leases).stream()
                    .filter(name -> name.startsWith(holder))
                    .forEach(name -> plain.delete(leases + "/" + name));
        } catch (StorageException stays) {
            // The next run waits for it to lapse. The run that ends here has its own outcome to report.
        }
    }
}

package dev.flypaper.io;

import dev.flypaper.api.InputException;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Keeps a second run out of a folder for as long as the first is alive, and no longer. */
public interface FolderLock extends AutoCloseable {
    /** The folder, through which nothing can be changed once another run has taken it over. */
    Folder folder();

    @Override
    void close();

    /** Takes the lock, whose files live in a subfolder. The listener hears of any wait. */
    static FolderLock acquire(Folder folder, String subfolder, Consumer<String> listener) {
        Supplier<FolderLock> lease = () -> Lease.acquire(folder, subfolder, Lease.HEARTBEAT, listener);
        return folder.isLocal() ? SystemLock.acquire(folder, subfolder).orElseGet(lease) : lease.get();
    }

    static InputException inUse(Folder folder) {
        return new InputException("The folder " + folder.location()
                + " is in use by another run. Wait for it to end, or choose another with --out.");
    }
}

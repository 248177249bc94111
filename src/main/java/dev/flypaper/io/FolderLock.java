package dev.flypaper.io;

import dev.flypaper.api.InputException;

/** Keeps a second run out of a folder for as long as the first is alive, and no longer. */
public interface FolderLock extends AutoCloseable {
    /** Fails if another run has taken over, because this one seemed dead. */
    default void verify() {}

    @Override
    void close();

    /** Takes the lock, whose files live in a subfolder. */
    static FolderLock acquire(Folder folder, String subfolder) {
        return folder.isLocal()
                ? SystemLock.acquire(folder, subfolder)
                : Lease.acquire(folder, subfolder, Lease.HEARTBEAT);
    }

    static InputException inUse(Folder folder) {
        return new InputException("The folder " + folder.location()
                + " is in use by another run. Wait for it to end, or choose another with --out.");
    }
}

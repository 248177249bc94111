package dev.flypaper.io;

import dev.flypaper.message.StorageException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The operating system's lock on a local file, which dies with its process. */
final class SystemLock implements FolderLock {
    /** Closing any channel to a file drops this process's lock on it, so a second one must never be opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Folder folder;
    private final Path file;
    private final FileChannel channel;

    private SystemLock(Folder folder, Path file, FileChannel channel) {
        this.folder = folder;
        this.file = file;
        this.channel = channel;
    }

    /** Empty where the file system has no locks. */
    static Optional<FolderLock> acquire(Folder folder, String subfolder) {
        SystemLock lock = open(folder, subfolder);
        try {
            if (lock.channel.tryLock() != null) {
                return Optional.of(lock);
            }
        } catch (IOException noLocksHere) {
            lock.close();
            return Optional.empty();
        }
        lock.close();
        throw FolderLock.inUse(folder);
    }

    private static SystemLock open(Folder folder, String subfolder) {
        try {
            Path file = Files.createDirectories(Path.of(folder.location(), subfolder))
                    .toRealPath()
                    .resolve("lock");
            synchronized (HELD) {
                if (HELD.contains(file)) {
                    throw FolderLock.inUse(folder);
                }
                FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                HELD.add(file);
                return new SystemLock(folder, file, channel);
            }
        } catch (IOException e) {
            String reason = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            throw new StorageException("Cannot write to the folder " + folder.location() + ": " + reason, e);
        }
    }

    @Override
    public Folder folder() {
        return folder;
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new StorageException("Cannot release " + file + ": " + e.getMessage(), e);
        } finally {
            HELD.remove(file);
        }
    }
}

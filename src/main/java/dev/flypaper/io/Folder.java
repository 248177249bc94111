package dev.flypaper.io;

import dev.flypaper.api.InputException;
import dev.flypaper.message.Credentials;
import dev.flypaper.message.StorageException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A folder on a Hadoop file system, which can travel to executors. Names are relative to it. It asks for no more than
 * Hadoop's FileSystem specification promises, and never renames a folder.
 */
public final class Folder implements Serializable {
    private final URI uri;
    private final HadoopFiles files;

    /** The file without which nothing may be changed. */
    private final @Nullable String lease;

    /** Writes a file's content. */
    @FunctionalInterface
    public interface Content {
        void writeTo(FSDataOutputStream out) throws IOException;
    }

    public Folder(String location, Configuration hadoop) {
        uri = Locations.path(location).toUri();
        files = new HadoopFiles(path(""), isLocal() ? new Configuration(false) : hadoop);
        lease = null;
    }

    private Folder(Folder plain, String lease) {
        uri = plain.uri;
        files = plain.files;
        this.lease = lease;
    }

    /** A plain path is on Hadoop's default file system, which is the local one unless a cluster says otherwise. */
    public static Folder onDefaultFileSystem(String location, Configuration hadoop) {
        return new Folder(Locations.onDefaultFileSystem(location, hadoop), hadoop);
    }

    public static Folder parentOf(String file, Configuration hadoop) {
        String absolute = Locations.absolute(file);
        return new Folder(absolute.substring(0, absolute.lastIndexOf('/') + 1), hadoop);
    }

    /** The same folder, which refuses to write, move or delete once this file in it is gone. */
    Folder heldBy(String leaseFile) {
        return new Folder(this, leaseFile);
    }

    public boolean isLocal() {
        return "file".equals(uri.getScheme());
    }

    /** For messages: a plain path where it is local. */
    public String location() {
        return isLocal() ? uri.getPath() : Credentials.redact(new Path(uri).toString());
    }

    /** The URI of something in it, as Spark reads it. */
    public String qualified(String name) {
        return path(name).toString();
    }

    public Optional<Long> length(String name) {
        return status(name).map(FileStatus::getLen);
    }

    public boolean exists(String name) {
        return status(name).isPresent();
    }

    public boolean isFile(String name) {
        return status(name).filter(FileStatus::isFile).isPresent();
    }

    /** The sorted names in a subfolder, or in this one for an empty name. None if it does not exist. */
    public List<String> list(String name) {
        return call("list", name, system -> {
            try {
                return Arrays.stream(system.listStatus(path(name)))
                        .map(status -> status.getPath().getName())
                        .sorted()
                        .toList();
            } catch (FileNotFoundException absent) {
                return List.of();
            }
        });
    }

    public FSDataInputStream open(String name) throws IOException {
        return files.system().open(path(name));
    }

    public byte[] read(String name) {
        return call("read", name, system -> {
            try (InputStream in = system.open(path(name))) {
                return in.readAllBytes();
            }
        });
    }

    /** Creates or replaces a file, and removes what was written of it on failure. */
    public void write(String name, Content content) {
        requireLease();
        FSDataOutputStream created = call("write", name, system -> system.create(path(name), true, 1 << 16));
        try (FSDataOutputStream out = created) {
            content.writeTo(out);
        } catch (IOException | RuntimeException | FSError e) {
            // The file may be another run's by now.
            if (isKnownLost()) {
                throw lost();
            }
            deleteQuietly(path(name));
            if (e instanceof InputException || e instanceof StorageException) {
                throw (RuntimeException) e;
            }
            // Hadoop reports a full local disk as an Error around the exception, and Parquet wraps that again.
            IOException cause = ExceptionUtils.throwableOfType(e, IOException.class);
            throw cause == null
                    ? new IllegalStateException("writing " + name + " failed", e)
                    : failure("write", name, cause);
        }
    }

    /** Shows that a file can be written here, and leaves neither it nor any folder that was made for it. */
    public void probe(String name) {
        List<Path> made = new ArrayList<>();
        for (Path above = path(name).getParent(); above != null && !above.isRoot(); above = above.getParent()) {
            Path folder = above;
            if (call("write to", "", system -> system.exists(folder))) {
                break;
            }
            made.add(folder);
        }
        try {
            call("write to", "", system -> {
                system.create(path(name), true).close();
                return system.delete(path(name), false);
            });
        } finally {
            made.forEach(this::deleteQuietly);
        }
    }

    /** Makes a subfolder, into which files can then be moved. */
    public void makeFolder(String name) {
        requireLease();
        call("write", name, system -> require(system.mkdirs(path(name))));
    }

    /** Moves one file, replacing another. Some file systems need the target removed first, so a crash can leave neither. */
    public void move(String from, String to) {
        requireLease();
        call("write", to, system -> {
            try {
                if (system.rename(path(from), path(to))) {
                    return true;
                }
            } catch (FileAlreadyExistsException taken) {
                // The specification has a rename onto a file throw this, and S3A does. HDFS returns false.
            }
            return require(
                    system.exists(path(from)) && system.delete(path(to), false) && system.rename(path(from), path(to)));
        });
    }

    /** Removes a file, or a subfolder and all in it. */
    public void delete(String name) {
        requireLease();
        call("remove", name, system -> require(system.delete(path(name), true) || !system.exists(path(name))));
    }

    /** A run that took the folder over removes unfinished files, so whatever fails after that is reported as the loss of the lease. */
    public RuntimeException explain(RuntimeException failure) {
        return !(failure instanceof InputException) && isKnownLost() ? lost() : failure;
    }

    /** False also when the store does not answer. */
    private boolean isKnownLost() {
        try {
            return isLost();
        } catch (StorageException unknown) {
            return false;
        }
    }

    private boolean isLost() {
        return lease != null && !exists(lease);
    }

    private void requireLease() {
        if (isLost()) {
            throw lost();
        }
    }

    private InputException lost() {
        return new InputException(
                "This run has lost the folder " + location() + ", and has changed nothing in it since."
                        + " The folder was removed, or another run took it over while this one did not answer.");
    }

    /** A folder goes only if it is empty. */
    private void deleteQuietly(Path path) {
        try {
            files.system().delete(path, false);
        } catch (IOException | RuntimeException stays) {
            // What is left does no harm, and the failure that led here matters more.
        }
    }

    private static boolean require(boolean done) throws IOException {
        if (!done) {
            throw new IOException("the file system refused");
        }
        return true;
    }

    private Optional<FileStatus> status(String name) {
        return call("read", name, system -> {
            try {
                return Optional.of(system.getFileStatus(path(name)));
            } catch (FileNotFoundException absent) {
                return Optional.empty();
            }
        });
    }

    /** Connectors let some of their clients' unchecked exceptions through, and those too are failures of the store. */
    private <R> R call(String verb, String name, IOFunction<FileSystem, R> operation) {
        try {
            return operation.apply(files.system());
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException | FSError e) {
            throw failure(verb, name, e);
        }
    }

    private Path path(String name) {
        return name.isEmpty() ? new Path(uri) : new Path(new Path(uri), new Path(null, null, "./" + name));
    }

    private StorageException failure(String verb, String name, Throwable cause) {
        String what = name.isEmpty() ? "the folder " + location() : location() + "/" + name;
        return new StorageException("Cannot " + verb + " " + what + ": " + StorageException.reason(cause), cause);
    }
}

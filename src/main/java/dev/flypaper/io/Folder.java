package dev.flypaper.io;

import dev.flypaper.api.InputException;
import dev.flypaper.message.StorageException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** A folder on a Hadoop file system, which can travel to executors. Names are relative to it. It never renames a folder. */
public final class Folder implements Serializable {
    private final URI uri;
    private final HadoopFiles files;

    /** Writes a file's content. */
    @FunctionalInterface
    public interface Content {
        void writeTo(FSDataOutputStream out) throws IOException;
    }

    public Folder(String location, Configuration hadoop) {
        uri = Locations.path(location).toUri();
        files = new HadoopFiles(path(""), isLocal() ? new Configuration(false) : hadoop);
    }

    public static Folder parentOf(String file, Configuration hadoop) {
        String absolute = Locations.absolute(file);
        return new Folder(absolute.substring(0, absolute.lastIndexOf('/') + 1), hadoop);
    }

    public boolean isLocal() {
        return "file".equals(uri.getScheme());
    }

    /** For messages: a plain path where it is local. */
    public String location() {
        return isLocal() ? uri.getPath() : new Path(uri).toString();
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
        try {
            return Arrays.stream(files.system().listStatus(path(name)))
                    .map(status -> status.getPath().getName())
                    .sorted()
                    .toList();
        } catch (FileNotFoundException absent) {
            return List.of();
        } catch (IOException e) {
            throw failure("list", name, e);
        }
    }

    public FSDataInputStream open(String name) throws IOException {
        return files.system().open(path(name));
    }

    public byte[] read(String name) {
        try (InputStream in = open(name)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw failure("read", name, e);
        }
    }

    /** Creates or replaces a file, and removes what was written of it on failure. */
    public void write(String name, Content content) {
        try (FSDataOutputStream out = files.system().create(path(name), true, 1 << 16)) {
            content.writeTo(out);
        } catch (InputException | StorageException e) {
            throw e;
        } catch (IOException | RuntimeException | FSError e) {
            // Hadoop reports a full local disk as an Error around the exception, and Parquet wraps that again.
            IOException cause = ExceptionUtils.throwableOfType(e, IOException.class);
            if (cause == null) {
                throw new IllegalStateException("writing " + name + " failed", e);
            }
            try {
                files.system().delete(path(name), false);
            } catch (IOException again) {
                cause.addSuppressed(again);
            }
            throw failure("write", name, cause);
        }
    }

    /** Moves one file, replacing another. Some file systems need the target removed first, so a crash can leave neither. */
    public void move(String from, String to) {
        try {
            files.system().mkdirs(path(to).getParent());
            if (!files.system().rename(path(from), path(to))
                    && !(files.system().delete(path(to), false)
                            && files.system().rename(path(from), path(to)))) {
                throw new IOException("the file system refused to rename " + from);
            }
        } catch (IOException e) {
            throw failure("write", to, e);
        }
    }

    /** Removes a file, or a subfolder and all in it. */
    public void delete(String name) {
        try {
            if (!files.system().delete(path(name), true) && exists(name)) {
                throw new IOException("the file system refused");
            }
        } catch (IOException e) {
            throw failure("remove", name, e);
        }
    }

    private Optional<FileStatus> status(String name) {
        try {
            return Optional.of(files.system().getFileStatus(path(name)));
        } catch (FileNotFoundException absent) {
            return Optional.empty();
        } catch (IOException e) {
            throw failure("read", name, e);
        }
    }

    private Path path(String name) {
        return name.isEmpty() ? new Path(uri) : new Path(new Path(uri), new Path(null, null, "./" + name));
    }

    private StorageException failure(String verb, String name, IOException cause) {
        return new StorageException(
                "Cannot " + verb + " " + location() + "/" + name + ": " + cause.getMessage(), cause);
    }
}

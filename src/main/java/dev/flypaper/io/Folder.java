package dev.flypaper.io;

import dev.flypaper.api.InputException;
import dev.flypaper.message.StorageException;
import dev.flypaper.spark.Causes;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.jspecify.annotations.Nullable;

/** A folder on a Hadoop file system, which can travel to executors. Names are relative to it. It never renames a folder. */
public final class Folder implements Serializable {
    private static final long serialVersionUID = 1L;

    private final URI uri;
    private final Map<String, String> settings = new HashMap<>();
    private transient @Nullable FileSystem system;

    /** Writes a file's content. */
    @FunctionalInterface
    public interface Content {
        void writeTo(FSDataOutputStream out) throws IOException;
    }

    public Folder(String location, Configuration hadoop) {
        uri = Locations.isUri(location)
                ? new Path(location).toUri()
                : new Path("file", null, Locations.absolute(location)).toUri();
        if (!isLocal()) {
            hadoop.forEach(entry -> settings.put(entry.getKey(), entry.getValue()));
        }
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
            return Arrays.stream(system().listStatus(path(name)))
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
        return system().open(path(name));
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
        try (FSDataOutputStream out = system().create(path(name), true, 1 << 16)) {
            content.writeTo(out);
        } catch (InputException | StorageException e) {
            throw e;
        } catch (IOException | RuntimeException | FSError e) {
            // Hadoop reports a full local disk as an Error around the exception, and Parquet wraps that again.
            IOException cause = Causes.of(e)
                    .filter(IOException.class::isInstance)
                    .map(IOException.class::cast)
                    .findFirst()
                    .orElseThrow(() -> new IllegalStateException("writing " + name + " failed", e));
            try {
                system().delete(path(name), false);
            } catch (IOException again) {
                cause.addSuppressed(again);
            }
            throw failure("write", name, cause);
        }
    }

    /** Moves one file, replacing another. Some file systems need the target removed first, so a crash can leave neither. */
    public void move(String from, String to) {
        try {
            system().mkdirs(path(to).getParent());
            if (!system().rename(path(from), path(to))
                    && !(system().delete(path(to), false) && system().rename(path(from), path(to)))) {
                throw new IOException("the file system refused to rename " + from);
            }
        } catch (IOException e) {
            throw failure("write", to, e);
        }
    }

    /** Removes a file, or a subfolder and all in it. */
    public void delete(String name) {
        try {
            if (!system().delete(path(name), true) && exists(name)) {
                throw new IOException("the file system refused");
            }
        } catch (IOException e) {
            throw failure("remove", name, e);
        }
    }

    private Optional<FileStatus> status(String name) {
        try {
            return Optional.of(system().getFileStatus(path(name)));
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

    private synchronized FileSystem system() throws IOException {
        if (system == null) {
            Configuration configuration = new Configuration(false);
            settings.forEach(configuration::set);
            if (isLocal()) {
                system = new PlainFiles();
                system.initialize(URI.create("file:///"), configuration);
            } else {
                system = FileSystem.get(uri, configuration);
            }
        }
        return system;
    }

    /** Local files with no checksum files beside them, and without the chmod process that Hadoop starts for each. */
    private static final class PlainFiles extends RawLocalFileSystem {
        @Override
        public void setPermission(Path path, FsPermission permission) {}
    }
}

package dev.flypaper.io;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * Local files under the scheme {@code store}. Like S3A it throws on a rename onto a file, as Hadoop's FileSystem
 * specification says, and it renames no folder. A file that is marked {@link #refuse refused} fails to open.
 */
public final class ObjectStore extends RawLocalFileSystem {
    private static final Map<String, IOException> REFUSED = new ConcurrentHashMap<>();

    @Override
    public URI getUri() {
        return URI.create("store:///");
    }

    @Override
    public String getScheme() {
        return "store";
    }

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
        FileStatus local = super.getFileStatus(path);
        return new FileStatus(
                local.getLen(), local.isDirectory(), 1, 1 << 25, local.getModificationTime(), local.getPath());
    }

    @Override
    public void setPermission(Path path, FsPermission permission) {}

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        if (getFileStatus(from).isDirectory()) {
            throw new IOException("an object store cannot rename a folder");
        }
        if (exists(to) && getFileStatus(to).isFile()) {
            throw new FileAlreadyExistsException(
                    "Failed to rename " + from + " to " + to + "; destination file exists");
        }
        return exists(to.getParent()) && super.rename(from, to);
    }

    @Override
    public FSDataInputStream open(Path path, int buffer) throws IOException {
        for (Map.Entry<String, IOException> each : REFUSED.entrySet()) {
            if (path.toString().matches(each.getKey())) {
                throw each.getValue();
            }
        }
        return super.open(path, buffer);
    }

    /** Makes the files whose URIs match a pattern fail so, until the result is closed. */
    public static Closeable refuse(String pattern, IOException failure) {
        REFUSED.put(pattern, failure);
        return () -> REFUSED.remove(pattern);
    }
}

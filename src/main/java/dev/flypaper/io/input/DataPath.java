package dev.flypaper.io.input;

import dev.flypaper.api.InputException;
import dev.flypaper.io.Locations;
import dev.flypaper.message.StorageException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;

/**
 * A job's {@code data.path}, which names a file or a folder, or else is a glob. A plain path is local, whatever Hadoop's
 * default file system is.
 *
 * @param folder against which a relative path resolves
 */
public record DataPath(String folder, String text) {
    private static final Pattern GLOB = Pattern.compile("[*?\\[\\]{}\\\\]");

    static DataPath of(DataOptions options) {
        if (options.path() == null) {
            throw new InputException("data.path is required: it names a file, a folder or a glob.");
        }
        return new DataPath(options.folder(), options.path());
    }

    /** As a glob that matches only itself. */
    public static String escaped(String path) {
        return GLOB.matcher(path).replaceAll("\\\\$0");
    }

    /** Taken letter for letter. */
    Path literal() {
        return resolve(folder, text);
    }

    /** As a glob. A malformed one throws here, where Hadoop's listing would report it like a failure of the store. */
    Path pattern() {
        GlobPattern unused = new GlobPattern(wildcards());
        return resolve(escaped(folder), text);
    }

    /** The glob's part from the first name with a wildcard on, or nothing if it has none. */
    String wildcards() {
        Matcher first = GLOB.matcher(text);
        return first.find() ? text.substring(text.lastIndexOf('/', first.start()) + 1) : "";
    }

    /** The folder in which the wildcards are matched. */
    Path base() {
        return resolve(folder, text.substring(0, text.length() - wildcards().length()));
    }

    /** A path that is wrongly written is the job's fault, and a store that does not answer is not. */
    RuntimeException failure(Exception e) {
        if (e instanceof InputException fault) {
            return fault;
        }
        boolean passing = (e instanceof IOException || e instanceof UncheckedIOException)
                && !(e instanceof UnsupportedFileSystemException);
        String message = "data.path: cannot open '" + text + "': " + e.getMessage();
        return passing ? new StorageException(message, e) : new InputException(message, e);
    }

    private static Path resolve(String folder, String path) {
        if (path.startsWith("~/")) {
            return Locations.path(System.getProperty("user.home") + path.substring(1));
        }
        return Locations.path(
                Locations.isUri(path) || path.startsWith("/") ? path : Locations.absolute(folder) + "/" + path);
    }
}

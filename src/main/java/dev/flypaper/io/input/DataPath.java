package dev.flypaper.io.input;

import dev.flypaper.api.InputException;
import dev.flypaper.io.Locations;
import dev.flypaper.message.StorageException;
import dev.flypaper.spark.SparkProvider;
import dev.flypaper.spark.SubmittedFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;

/**
 * A job's {@code data.path}, which names a file or a folder, or else is a glob. A plain path is local, unless it is
 * {@link #located} elsewhere.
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

    /**
     * This path, unless it is plain and names nothing. Then a file of its name that was sent with {@code --files} is
     * tried, and after that the same path on Hadoop's default file system.
     */
    public DataPath located(SparkProvider provider) {
        if (Locations.isUri(text)) {
            return this;
        }
        Configuration hadoop = provider.hadoop();
        List<Supplier<String>> others = new ArrayList<>();
        SubmittedFiles.onDriver(provider, Locations.name(text)).ifPresent(sent -> others.add(() -> sent));
        if (!hadoop.get("fs.defaultFS", "file:///").startsWith("file:")) {
            others.add(() -> Locations.onDefaultFileSystem(text, hadoop));
        }
        if ((others.isEmpty() && !provider.isClusterDeployMode()) || Listing.exists(hadoop, this)) {
            return this;
        }
        for (Supplier<String> other : others) {
            DataPath path = new DataPath(folder, other.get());
            if (Listing.exists(hadoop, path)) {
                return path;
            }
        }
        if (provider.isClusterDeployMode() && "file".equals(literal().toUri().getScheme())) {
            throw new InputException(
                    "data.path: there is no file at " + text + " where the driver runs, which is on the"
                            + " cluster. Send the data with --files too, or name it by a URI such as hdfs:///data/file.csv.");
        }
        return this;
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
            String message = String.valueOf(fault.getMessage());
            return message.contains("data.path") ? fault : new InputException("data.path: " + message, fault);
        }
        boolean passing = !(e instanceof IllegalArgumentException)
                && (ExceptionUtils.indexOfType(e, IOException.class) >= 0 || Locations.isUri(text));
        String message = "data.path: cannot open '" + text + "': " + StorageException.reason(e);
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

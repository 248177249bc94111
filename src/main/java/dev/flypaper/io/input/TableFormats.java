package dev.flypaper.io.input;

import dev.flypaper.api.InputException;
import dev.flypaper.io.HadoopFiles;
import dev.flypaper.io.Locations;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;

/**
 * Refuses Delta, Iceberg and Hudi tables. Their folders keep the files of old versions, and only their logs say which
 * rows are current.
 */
final class TableFormats {
    /** By the folder that holds a table's log. */
    private static final Map<String, String> LOGS =
            Map.of("_delta_log", "Delta", ".hoodie", "Hudi", "metadata", "Iceberg");

    private final HadoopFiles storage;
    private final Set<Path> cleared = new HashSet<>();

    TableFormats(HadoopFiles storage) {
        this.storage = storage;
    }

    /** Looks for a log in each folder above the path. */
    void refuseInside(Path path) throws IOException {
        // A web server has no folders, and may answer to any name.
        if (path.toUri().getScheme().startsWith("http")) {
            return;
        }
        Path real = storage.isLocal() ? Locations.path(new File(path.toUri().getPath()).getCanonicalPath()) : path;
        for (Path folder = real.getParent(); folder != null && cleared.add(folder); folder = folder.getParent()) {
            for (String log : LOGS.keySet()) {
                try {
                    refuseIfLog(storage.system().getFileStatus(new Path(folder, log)));
                } catch (FileNotFoundException | AccessDeniedException | AccessControlException absent) {
                    // A user may have the right to read the data and nothing above it.
                }
            }
        }
    }

    void refuseIfLog(FileStatus status) throws IOException {
        String format = LOGS.get(status.getPath().getName());
        if (format == null || !status.isDirectory()) {
            return;
        }
        if (!format.equals("Iceberg")
                || Arrays.stream(storage.system().listStatus(status.getPath()))
                        .anyMatch(file -> file.getPath().getName().matches(".*\\.metadata\\.json(\\.gz)?"))) {
            throw new InputException("data.path leads to the " + format + " table "
                    + status.getPath().getParent().toString().replaceFirst("^file:", "")
                    + ", whose files may hold rows that were since changed or deleted. Load it with spark.read.format(\""
                    + format.toLowerCase(Locale.ROOT)
                    + "\"), and write it out as Parquet or pass the Dataset to the API.");
        }
    }
}

package dev.flypaper.io.input;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Labels;
import dev.flypaper.io.HadoopFiles;
import dev.flypaper.io.Locations;
import dev.flypaper.message.MessageText;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Finds the files that {@code data.path} names. */
public final class Listing {
    private static final Pattern GLOB = Pattern.compile("[*?\\[\\]{}\\\\]");

    private static final int DEEPEST = 20;

    private final HadoopFiles storage;
    private final List<DataFile> files = new ArrayList<>();

    private Listing(HadoopFiles storage) {
        this.storage = storage;
    }

    /** The files that hold anything, in the order of their paths. */
    public static List<DataFile> of(Configuration hadoop, String folder, String path) {
        try {
            Path literal = resolve(folder, path);
            Path pattern = resolve(GLOB.matcher(folder).replaceAll("\\\\$0"), path);
            HadoopFiles storage = new HadoopFiles(literal, hadoop);
            FileSystem system = storage.system();
            FileStatus[] matches = matches(system, literal, pattern);

            if (matches.length == 0) {
                throw new InputException("data.path: there is no file at " + shown(literal) + "."
                        + MessageText.suggestion(literal.getName(), neighbours(system, literal)));
            }
            Listing listing = new Listing(storage);
            for (FileStatus match : matches) {
                listing.add(match, match.getPath().getName(), Map.of(), 0);
            }
            if (listing.files.isEmpty()) {
                throw new InputException("data.path: " + shown(literal) + " is empty.");
            }
            listing.files.sort(Comparator.comparing(file -> file.uri().getPath(), Labels::compare));
            return listing.files;
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new InputException("data.path: cannot open '" + path + "': " + e.getMessage(), e);
        }
    }

    /** A plain path is local, whatever Hadoop's default file system is. */
    private static Path resolve(String folder, String path) {
        if (path.startsWith("~/")) {
            return Locations.path(System.getProperty("user.home") + path.substring(1));
        }
        return Locations.path(
                Locations.isUri(path) || path.startsWith("/") ? path : Locations.absolute(folder) + "/" + path);
    }

    private static String shown(Path path) {
        return path.toString().replaceFirst("^file:", "");
    }

    private static FileStatus[] matches(FileSystem system, Path literal, Path pattern) throws IOException {
        if (system.exists(literal)) {
            return new FileStatus[] {system.getFileStatus(literal)};
        }
        FileStatus[] found = GLOB.matcher(pattern.toString()).find() ? system.globStatus(pattern) : null;
        return Arrays.stream(found == null ? new FileStatus[0] : found)
                .filter(Listing::isVisible)
                .toArray(FileStatus[]::new);
    }

    private static List<String> neighbours(FileSystem system, Path path) throws IOException {
        Path parent = path.getParent();
        return parent == null || !system.exists(parent)
                ? List.of()
                : Arrays.stream(system.listStatus(parent))
                        .map(status -> status.getPath().getName())
                        .toList();
    }

    /** Not a marker of Spark's, a hidden file, or the lock that Excel keeps beside an open workbook. */
    private static boolean isVisible(FileStatus status) {
        String name = status.getPath().getName();
        return !name.startsWith(".") && !name.startsWith("~$") && (!name.startsWith("_") || name.contains("="));
    }

    private void add(FileStatus status, String name, Map<String, String> partitions, int depth) throws IOException {
        if (!status.isDirectory()) {
            if (status.getLen() < 0) {
                throw new InputException("data.path: the size of " + name + " is unknown. Download it first.");
            }
            if (status.getLen() > 0) {
                files.add(new DataFile(storage, status.getPath().toUri(), name, status.getLen(), partitions));
            }
            return;
        }
        if (depth > DEEPEST) {
            throw new InputException("data.path: the folders in " + name + " are more than " + DEEPEST + " deep.");
        }
        for (FileStatus child : storage.system().listStatus(status.getPath())) {
            if (isVisible(child)) {
                String childName = child.getPath().getName();
                Map<String, String> inner = new LinkedHashMap<>(partitions);
                int equals = childName.indexOf('=');
                if (child.isDirectory() && equals > 0) {
                    String value = unescape(childName.substring(equals + 1));
                    inner.put(
                            unescape(childName.substring(0, equals)),
                            value.equals("__HIVE_DEFAULT_PARTITION__") ? "" : value);
                }
                add(child, name + "/" + childName, inner, depth + 1);
            }
        }
    }

    private static String unescape(String text) {
        return URLDecoder.decode(
                text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
    }
}

package dev.flypaper.io.input;

import dev.flypaper.api.InputException;
import dev.flypaper.column.Labels;
import dev.flypaper.io.HadoopFiles;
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
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Finds the files that {@code data.path} names. */
final class Listing {
    static final int DEEPEST = 20;

    private final HadoopFiles storage;
    private final FileSystem system;
    private final TableFormats tables;
    private final List<StoredFile> files = new ArrayList<>();

    private Listing(HadoopFiles storage) throws IOException {
        this.storage = storage;
        system = storage.system();
        tables = new TableFormats(storage);
    }

    /** The files that hold anything, in the order of their paths. */
    static List<StoredFile> of(Configuration hadoop, DataPath path) {
        try {
            return new Listing(new HadoopFiles(path.literal(), hadoop)).list(path);
        } catch (IOException | RuntimeException e) {
            throw path.failure(e);
        }
    }

    /** Whether it names anything. */
    static boolean exists(Configuration hadoop, DataPath path) {
        try {
            Listing listing = new Listing(new HadoopFiles(path.literal(), hadoop));
            return listing.system.exists(path.literal()) || !listing.glob(path).isEmpty();
        } catch (IOException | RuntimeException e) {
            throw path.failure(e);
        }
    }

    private List<StoredFile> list(DataPath path) throws IOException {
        Path literal = path.literal();
        boolean exists = system.exists(literal);
        List<FileStatus> matches = exists ? List.of(system.getFileStatus(literal)) : glob(path);
        String shown = literal.toString().replaceFirst("^file:", "");
        if (matches.isEmpty()) {
            throw new InputException("data.path: there is no file at " + shown + "."
                    + MessageText.suggestion(literal.getName(), neighbours(literal)));
        }
        for (FileStatus match : matches) {
            tables.refuseInside(match.getPath());
            String name = match.getPath().getName();
            Map<String, String> matched = Map.of();
            if (!exists) {
                List<String> names =
                        List.of(match.getPath().toUri().getPath().substring(1).split("/", -1));
                names = names.subList(Math.min(path.base().depth(), names.size() - 1), names.size());
                name = String.join("/", names);
                for (String folder : names.subList(0, names.size() - (match.isDirectory() ? 0 : 1))) {
                    matched = withPartition(matched, folder);
                }
            }
            add(match, name, matched, Map.of(), 0);
        }
        if (files.isEmpty()) {
            throw new InputException("data.path: " + shown + " is empty.");
        }
        files.sort(Comparator.comparing(file -> file.uri().getPath(), Labels::compare));
        return files;
    }

    private List<FileStatus> glob(DataPath path) throws IOException {
        FileStatus[] found = path.wildcards().isEmpty() ? null : system.globStatus(path.pattern());
        return found == null
                ? List.of()
                : Arrays.stream(found)
                        .filter(match -> isVisible(match.getPath().getName()))
                        .toList();
    }

    private List<String> neighbours(Path path) throws IOException {
        Path parent = path.getParent();
        return parent == null || !system.exists(parent)
                ? List.of()
                : Arrays.stream(system.listStatus(parent))
                        .map(status -> status.getPath().getName())
                        .toList();
    }

    /** Not a marker of Spark's, a hidden file, or the lock that Excel keeps beside an open workbook. */
    static boolean isVisible(String name) {
        return !name.startsWith(".") && !name.startsWith("~$") && (!name.startsWith("_") || name.contains("="));
    }

    private void add(
            FileStatus status, String name, Map<String, String> matched, Map<String, String> partitions, int depth)
            throws IOException {
        if (!status.isDirectory()) {
            if (status.getLen() < 0) {
                throw new InputException("data.path: the size of " + name + " is unknown. Download it first.");
            }
            if (status.getLen() > 0) {
                files.add(new StoredFile(
                        storage, status.getPath().toUri(), name, status.getLen(), matched, partitions, new int[0]));
            }
            return;
        }
        if (depth > DEEPEST) {
            throw new InputException("data.path: the folders in " + name + " are more than " + DEEPEST + " deep.");
        }
        FileStatus[] children = system.listStatus(status.getPath());
        for (FileStatus child : children) {
            tables.refuseIfLog(child);
        }
        for (FileStatus child : children) {
            String childName = child.getPath().getName();
            if (isVisible(childName)) {
                add(
                        child,
                        name + "/" + childName,
                        matched,
                        child.isDirectory() ? withPartition(partitions, childName) : partitions,
                        depth + 1);
            }
        }
    }

    /** Adds the value in a folder's name such as {@code year=2008}, if it has one. */
    private static Map<String, String> withPartition(Map<String, String> partitions, String folder) {
        Map<String, String> more = new LinkedHashMap<>(partitions);
        int equals = folder.indexOf('=');
        if (equals > 0) {
            String value = unescape(folder.substring(equals + 1));
            more.put(unescape(folder.substring(0, equals)), value.equals("__HIVE_DEFAULT_PARTITION__") ? "" : value);
        }
        return more;
    }

    private static String unescape(String text) {
        return URLDecoder.decode(
                text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
    }
}

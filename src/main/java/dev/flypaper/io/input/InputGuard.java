package dev.flypaper.io.input;

import dev.flypaper.io.HadoopFiles;
import dev.flypaper.io.Locations;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;

/** Tells whether writing to a location would change the data that {@code data.path} names. It reads none of that data. */
public final class InputGuard {
    private static final int MOST_LINKS = 40;

    private final HadoopFiles storage;
    private final Path target;
    private final List<String> targetNames;

    private InputGuard(HadoopFiles storage, Path target) throws IOException {
        this.storage = storage;
        this.target = target;
        targetNames = canonical(target);
    }

    /** Whether the location is one of the data's files, lies in its folder or matches its glob. It need not exist. */
    public static boolean reads(Configuration hadoop, DataOptions options, String location) {
        if (options.path() == null) {
            return false;
        }
        DataPath path = DataPath.of(options);
        try {
            HadoopFiles storage = new HadoopFiles(path.literal(), hadoop);
            List<Path> targets = new ArrayList<>(List.of(qualified(Locations.path(location), hadoop)));
            if (!Locations.isUri(location)) {
                // Hadoop takes ".." by the letter, and the operating system follows any link before it.
                targets.add(
                        Locations.path(real(java.nio.file.Path.of(location), 0).toString()));
            }
            for (Path target : targets) {
                if (new InputGuard(storage, target).isIn(path)) {
                    return true;
                }
            }
            return false;
        } catch (IOException | RuntimeException e) {
            throw path.failure(e);
        }
    }

    private static Path qualified(Path path, Configuration hadoop) throws IOException {
        return isLocal(path) ? path : new HadoopFiles(path, hadoop).system().makeQualified(path);
    }

    private boolean isIn(DataPath path) throws IOException {
        if (covers(storage.system().makeQualified(path.literal()), 0)) {
            return true;
        }
        if (!path.wildcards().isEmpty() && !storage.system().exists(path.literal())) {
            for (String glob : GlobExpander.expand(path.wildcards())) {
                List<String> parts = Arrays.stream(glob.split("/", -1))
                        .filter(part -> !part.isEmpty() && !part.equals("."))
                        .toList();
                if (matches(storage.system().makeQualified(path.base()), parts)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether the target is this file, or lies in this folder or wherever a link in it leads. */
    private boolean covers(Path path, int depth) throws IOException {
        if (below(path).isPresent()) {
            return true;
        }
        if (!isLocal(path) || !isLocal(target) || depth > Listing.DEEPEST) {
            return false;
        }
        if (Files.exists(local(path)) && Files.exists(local(target)) && Files.isSameFile(local(path), local(target))) {
            return true;
        }
        for (Path child : children(path)) {
            if (Listing.isVisible(child.getName()) && covers(child, depth + 1)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the target is, or lies in, something that these parts of a glob match in the folder. */
    private boolean matches(Path folder, List<String> parts) throws IOException {
        if (parts.isEmpty()) {
            return covers(folder, 0);
        }
        List<GlobPattern> patterns = parts.stream().map(GlobPattern::new).toList();
        if (below(folder)
                .filter(names -> names.size() >= parts.size()
                        && IntStream.range(0, parts.size())
                                .allMatch(i -> patterns.get(i).matches(names.get(i))))
                .isPresent()) {
            return true;
        }
        for (Path child : children(folder)) {
            if (patterns.get(0).matches(child.getName()) && matches(child, parts.subList(1, parts.size()))) {
                return true;
            }
        }
        return false;
    }

    /** The names that lead from the path down to the target, if any do. */
    private Optional<List<String>> below(Path path) throws IOException {
        List<String> names = canonical(path);
        return names.size() <= targetNames.size()
                        && targetNames.subList(0, names.size()).equals(names)
                ? Optional.of(targetNames.subList(names.size(), targetNames.size()))
                : Optional.empty();
    }

    /** Only local folders are searched, since only they hold links. */
    private static List<Path> children(Path folder) {
        String[] names = isLocal(folder) ? local(folder).toFile().list() : null;
        return names == null
                ? List.of()
                : Arrays.stream(names)
                        .map(name -> Locations.path(local(folder).resolve(name).toString()))
                        .toList();
    }

    /** The file system, and then each name on the way to the path, with no links. */
    private static List<String> canonical(Path path) throws IOException {
        URI uri = path.toUri();
        // One server may be named with or without its port.
        String system = isLocal(path)
                ? "file"
                : uri.getScheme() + "://"
                        + Objects.toString(uri.getAuthority(), "").replaceFirst(":\\d+$", "");
        String names = isLocal(path) ? real(local(path), 0).toString() : uri.getPath();
        return Stream.concat(
                        Stream.of(system.toLowerCase(Locale.ROOT)),
                        Arrays.stream(names.split("/", -1)).filter(name -> !name.isEmpty()))
                .toList();
    }

    /** Follows every link, even one to a file that does not exist yet. */
    private static java.nio.file.Path real(java.nio.file.Path path, int links) throws IOException {
        java.nio.file.Path absolute = path.toAbsolutePath();
        java.nio.file.Path parent = absolute.getParent();
        if (parent == null || Files.exists(absolute)) {
            return absolute.toRealPath();
        }
        java.nio.file.Path placed =
                real(parent, links).resolve(absolute.getFileName()).normalize();
        return Files.isSymbolicLink(placed) && links < MOST_LINKS
                ? real(placed.resolveSibling(Files.readSymbolicLink(placed)), links + 1)
                : placed;
    }

    private static boolean isLocal(Path path) {
        return "file".equalsIgnoreCase(path.toUri().getScheme());
    }

    private static java.nio.file.Path local(Path path) {
        return java.nio.file.Path.of(path.toUri().getPath());
    }
}

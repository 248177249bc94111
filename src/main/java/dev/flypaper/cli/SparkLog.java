package dev.flypaper.cli;

import dev.flypaper.io.Folder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The file to which the launcher sends Spark's log. Under spark-submit there is none: the cluster keeps its own logs. */
final class SparkLog {
    private SparkLog() {}

    static Optional<Path> file() {
        return Optional.ofNullable(System.getProperty("flypaper.log"))
                .map(Path::of)
                .filter(Files::isRegularFile);
    }

    static void copyTo(Folder folder) {
        file().ifPresent(file -> folder.write("spark.log", out -> Files.copy(file, out)));
    }

    /** Removes it after a command that needs no explaining. */
    static void discard() {
        file().ifPresent(file -> file.toFile().deleteOnExit());
    }
}

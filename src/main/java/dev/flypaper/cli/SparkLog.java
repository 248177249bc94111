package dev.flypaper.cli;

import dev.flypaper.message.Credentials;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** The file to which the launcher sends Spark's log. Under spark-submit there is none: the cluster keeps its own logs. */
final class SparkLog {
    private SparkLog() {}

    static Optional<Path> file() {
        return Optional.ofNullable(System.getProperty("flypaper.log"))
                .map(Path::of)
                .filter(Files::isRegularFile);
    }

    /** By the name that it has in an output folder. Empty if there is none, or if it cannot be read. */
    static Map<String, String> content() {
        try {
            Optional<Path> file = file();
            return file.isEmpty()
                    ? Map.of()
                    : Map.of(
                            "spark.log",
                            Credentials.redact(new String(Files.readAllBytes(file.get()), StandardCharsets.UTF_8)));
        } catch (IOException lost) {
            return Map.of();
        }
    }

    /** Removes it after a command that needs no explaining. */
    static void discard() {
        file().ifPresent(file -> file.toFile().deleteOnExit());
    }
}

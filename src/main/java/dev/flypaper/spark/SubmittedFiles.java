package dev.flypaper.spark;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;

/** The files that spark-submit's {@code --files} sends to the driver and to every executor, where each has only its name. */
public final class SubmittedFiles {
    private SubmittedFiles() {}

    /** Where the driver reads the one with this name: in its working folder on YARN and Kubernetes, or else at its source. */
    public static Optional<String> onDriver(SparkProvider provider, String name) {
        return Stream.of("spark.files", "spark.yarn.dist.files")
                .flatMap(key -> provider.setting(key).stream())
                .flatMap(files -> Arrays.stream(files.split(",", -1)))
                .filter(file -> !file.isEmpty())
                .map(file -> URI.create(file.replace(" ", "%20")))
                .filter(file -> name.equals(Objects.requireNonNullElse(
                        file.getFragment(), String.valueOf(file.getPath()).replaceFirst(".*/", ""))))
                .findFirst()
                .map(file -> provider.isClusterDeployMode() && Files.exists(Path.of(name))
                        ? Path.of(name).toAbsolutePath().toString()
                        : source(file));
    }

    private static String source(URI file) {
        return file.getScheme() == null || file.getScheme().matches("file|local")
                ? file.getPath()
                : file.getScheme() + "://" + Objects.toString(file.getAuthority(), "") + file.getPath();
    }

    /** In a task that cannot see a file of the driver's, its own copy of it, if one was sent. Otherwise the same path. */
    public static Path inTask(Path onDriver) {
        if (TaskContext.get() == null || Files.exists(onDriver)) {
            return onDriver;
        }
        Path copy = Path.of(SparkFiles.get(String.valueOf(onDriver.getFileName())));
        return Files.exists(copy) ? copy.toAbsolutePath() : onDriver;
    }
}

package dev.flypaper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.cli.Main;
import dev.flypaper.cli.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** Runs commands in this JVM, on the shared Spark session, with their files in a scratch folder. */
public final class Workbench {
    public static final Path ANES = Path.of("data", "anes96.csv").toAbsolutePath();
    /** An ordered probit on the example data. */
    public static final String PROBIT = "data.path = \"" + ANES + "\"\n"
            + "model { type = ordered-probit, outcome = party_id, x = [self_placement, age, education] }\n"
            + "bootstrap.replicates = 40\n";

    private final Path scratch;
    private int made;

    public Workbench(Path scratch) {
        this.scratch = scratch;
    }

    public Path file(String name, String content) {
        try {
            Files.createDirectories(scratch.resolve(name).getParent());
            return Files.writeString(scratch.resolve(name), content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Path job(String hocon) {
        return file("job" + ++made + ".conf", hocon);
    }

    /** Runs a job into a new folder. */
    public Outcome run(String hocon, String... flags) {
        return run(job(hocon), scratch.resolve("out" + made), flags);
    }

    public Outcome run(Path job, Path folder, String... flags) {
        Outcome outcome =
                command(Stream.concat(Stream.of("run", job.toString(), "--out", folder.toString()), Stream.of(flags))
                        .toArray(String[]::new));
        return new Outcome(outcome.status(), outcome.out(), outcome.err(), folder);
    }

    public Outcome command(String... arguments) {
        TestSpark.session();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.execute(new Terminal(out, err, false), arguments);
        return new Outcome(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8), scratch);
    }

    /** One case's values, by term, from the file that reference/anes.R printed. */
    public static Map<String, Double> fromR(String name) {
        try (Stream<String> lines = Files.lines(Path.of("src/test/resources/reference/anes.csv"))) {
            Map<String, Double> values = lines.map(line -> line.split(",", -1))
                    .filter(fields -> fields[0].equals(name))
                    .collect(Collectors.toMap(fields -> fields[1], fields -> Double.valueOf(fields[2])));
            assertThat(values).isNotEmpty();
            return values;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A digest of every file in a folder. */
    public static Map<Path, String> contents(Path folder) throws IOException {
        Map<Path, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                contents.put(file, DigestUtils.sha256Hex(Files.readAllBytes(file)));
            }
        }
        return contents;
    }

    public static void copy(Path from, Path to) throws IOException {
        try (Stream<Path> paths = Files.walk(from)) {
            for (Path path : paths.toList()) {
                Files.copy(path, to.resolve(from.relativize(path).toString()));
            }
        }
    }
}

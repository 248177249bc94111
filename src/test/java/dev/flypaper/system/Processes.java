package dev.flypaper.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Starts real processes for one test, and ends those, and only those, when it closes. */
public final class Processes implements AutoCloseable {
    public static final Path HOME = Path.of("").toAbsolutePath();
    public static final String LAUNCHER = HOME.resolve("bin/flypaper").toString();
    /** Studentized marginal effects make each replicate slow enough to interrupt. */
    public static final String SLOW_JOB = Workbench.PROBIT
            + "model.marginal-effects = true, bootstrap { replicates = 2400, intervals = [studentized] }\n";

    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final Path scratch;
    private final List<Process> started = new ArrayList<>();
    private final Map<String, String> environment = new HashMap<>();

    /** A process, and the files that hold its output. */
    public record Child(Process process, Path out, Path err) {
        public Outcome finish(Path folder) throws IOException, InterruptedException {
            assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .as(Files.readString(err))
                    .isTrue();
            return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err), folder);
        }

        /** As kill -9 does. */
        public void kill() throws InterruptedException {
            process.destroyForcibly().waitFor();
        }
    }

    public Processes(Path scratch) {
        this.scratch = scratch;
    }

    public Processes with(String variable, String value) {
        environment.put(variable, value);
        return this;
    }

    public Child start(String... command) throws IOException {
        Path out = Files.createTempFile(scratch, "process", ".out");
        Path err = Files.createTempFile(scratch, "process", ".err");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(scratch.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().putAll(environment);
        started.add(builder.start());
        return new Child(started.get(started.size() - 1), out, err);
    }

    public Child startRun(Path job, Path folder, String... flags) throws IOException {
        return start(
                Stream.concat(Stream.of(LAUNCHER, "run", job.toString(), "--out", folder.toString()), Stream.of(flags))
                        .toArray(String[]::new));
    }

    public static void await(String what, Callable<Boolean> condition) throws Exception {
        Instant deadline = Instant.now().plus(PATIENCE);
        while (!condition.call()) {
            assertThat(Instant.now()).as(what).isBefore(deadline);
            Thread.sleep(20);
        }
    }

    /** How many batches a run has saved. */
    public static long batches(Path folder) {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(".batch")).count();
        } catch (IOException | UncheckedIOException changing) {
            return 0;
        }
    }

    @Override
    public void close() {
        for (Process process : started) {
            List<ProcessHandle> descendants = process.descendants().toList();
            process.destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
            process.onExit().join();
        }
    }
}

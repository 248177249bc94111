package dev.flypaper.inference;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import java.nio.file.Path;
import java.util.List;

/** Runs the jobs in src/test/resources/inference-faults. */
record Faults(Path scratch) {
    static Path file(String fault, String name) {
        return Path.of("src/test/resources/inference-faults", fault, name).toAbsolutePath();
    }

    /** With some keys laid over the job. */
    Outcome run(String fault, String keys) {
        return new Workbench(scratch)
                .run(file(fault, "job.conf"), scratch.resolve("out" + keys.hashCode()), "--set", keys);
    }

    Outcome run(String fault) {
        return run(fault, "bootstrap.seed = 1").ok();
    }

    /** Another job on the same data. */
    Outcome on(String fault, String job) {
        return new Workbench(scratch.resolve("job" + job.hashCode()))
                .run("data.path = \"" + file(fault, "data.csv") + "\"\n" + job);
    }

    static List<String> warnings(Outcome run) {
        return run.rows("select code from messages where level = 'warning'");
    }

    static double test(Outcome run, String name, String column) {
        return run.number("select " + column + " from tests where test = '" + name + "'");
    }
}

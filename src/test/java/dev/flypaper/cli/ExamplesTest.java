package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flypaper.Outcome;
import dev.flypaper.render.Pdflatex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every job in jobs/, with few replicates and a light search. */
class ExamplesTest extends CommandTest {
    static List<Path> jobs() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("jobs"))) {
            return files.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("jobs")
    void everyExampleRunsAndItsTableFitsAPage(Path job) throws IOException, InterruptedException {
        Outcome run = bench.run(job, scratch.resolve("out"), "--set", "bootstrap.replicates=9")
                .ok();
        assertThat(run.rows("select distinct status <> 'failed', replicates_ok + replicates_boundary >= 8 from fits"))
                .containsExactly("true|true");
        assertThat(
                        run.rows(
                                "select term from estimates where note is null and estimate + std_error + std_error_model + std_error_robust is null"))
                .isEmpty();
        assertThat(run.folder().resolve("report.html")).isNotEmptyFile();
        if (Pdflatex.isInstalled()) {
            Pdflatex.assertCompiles(Files.readString(run.folder().resolve("table.tex")), scratch);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "anes,parametric",
        "tiebout,parametric",
        "water,parametric",
        "linear,wild",
        "shares,wild",
        "reduced-rank,wild"
    })
    void everyModelRedrawsItsOutcomesAndStudentizes(String name, String scheme) {
        Outcome run = bench.run(
                        Path.of("jobs", name + ".conf"),
                        scratch.resolve("out"),
                        "--set",
                        "bootstrap { replicates = 12, intervals = [studentized, bca], scheme = " + scheme + " }")
                .ok();
        assertThat(run.numbers("select replicates_failed from fits")).containsOnly(0);
        assertThat(run.number("select median(std_error / std_error_robust) from estimates"))
                .isBetween(0.5, 2.0);
        assertThat(run.number("select count(conf_low) / count(*) from intervals"))
                .isGreaterThan(0.8);
    }

    /** A kinked budget's search takes thousands of passes, each a Spark job, so it gets one start. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "tiebout; grid = null, model.instruments = [spending_growth, central_city]",
                "water; starts { grid.people = [0.1], effort = 0 }, model.scenarios = null, derived = null",
                "linear; grid = null, model { x = [capital], endogenous = [value], instruments = [firm] }",
                "shares; grid = null, model.effects = random",
                "reduced-rank; grid = null",
                "fungibility; grid = null"
            })
    void partitionedRowsGiveTheResultOfBroadcastOnes(String name, String option) {
        List<Outcome> runs = Stream.of("broadcast", "partitioned")
                .map(mode -> bench.run(
                                Path.of("jobs", name + ".conf"),
                                scratch.resolve(mode),
                                "--set",
                                option + ", bootstrap { replicates = 4, scheme = bayesian }, engine.mode = " + mode)
                        .ok())
                .toList();
        assertThat(runs.get(1).record("mode")).isEqualTo("partitioned");
        for (String sql : List.of("select value from draws", "select std_error_robust from estimates")) {
            assertAgree(runs.get(1).numbers(sql), runs.get(0).numbers(sql), 1e-7);
        }
    }
}

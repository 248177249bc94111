package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Folders that the first release wrote, with every model and scheme. They hold the keys under which work is saved and
 * the resample of each replicate, so every expected value here is that release's. The exception is the probit's 12
 * replicates: they are studentized within strata, which that release's robust errors ignored, so they are computed again.
 * So are the fits of the two kinked budgets and the replicates of the reduced rank, which have new terms.
 */
class ReleasedFolderTest extends CommandTest {
    private static final Path FIXTURES = Path.of("src/test/resources/format1/models");
    private static final Outcome RELEASED = Outcome.of(FIXTURES.resolve("finished"));

    private static final String RELEASED_TERM =
            "not regexp_full_match(term, 'elasticity:compensated|(payment|direct|elasticity:total):.*|total:(income|.intercept.)')";

    private Path job;

    @BeforeEach
    void copyFixtures() throws IOException {
        Workbench.copy(FIXTURES, scratch.resolve("models"));
        job = scratch.resolve("models/job.conf");
    }

    @Test
    void aFinishedFolderOpens() {
        Path folder = job.resolveSibling("finished");
        bench.command("report", folder.toString()).ok();
        assertThat(folder.resolve("table.md")).content().contains("fungibility", "Demand: price");
    }

    @ParameterizedTest
    @CsvSource({"finished, 48", "unfinished, 93"})
    void aFolderResumesWithTheWorkThatItSaved(String name, String missing) throws IOException {
        Outcome resumed = bench.run(job, job.resolveSibling(name)).ok();
        assertThat(resumed.record("replicates_computed")).isEqualTo(missing);
        assertThat(resumed.rows("select code from messages")).contains("recomputed");
        assertNewKeys(resumed);
        assertAsReleased(resumed);
    }

    @Test
    void aFreshRunHasTheReleasedKeysAndResamples() throws IOException {
        Outcome fresh = bench.run(job, scratch.resolve("fresh")).ok();
        assertNewKeys(fresh);
        assertAsReleased(fresh);
    }

    @Test
    void anExtendedFolderGivesTheTablesOfAFreshRun() {
        String more = "--set=bootstrap.replicates=16";
        Outcome extended = bench.run(job, job.resolveSibling("finished"), more).ok();
        assertThat(extended.record("replicates_computed")).isEqualTo("88");
        assertSameDraws(extended, bench.run(job, scratch.resolve("fresh"), more).ok());
    }

    @Test
    void aFolderKeepsTheRowsThatItWasBegunWith() throws IOException {
        Workbench.copy(FIXTURES.resolveSibling("brackets"), scratch.resolve("brackets"));
        Path brackets = scratch.resolve("brackets/job.conf");
        Outcome released = Outcome.of(FIXTURES.resolveSibling("brackets/finished"));
        for (int replicates : new int[] {4, 6}) {
            Outcome resumed = bench.run(
                            brackets, brackets.resolveSibling("finished"), "--set=bootstrap.replicates=" + replicates)
                    .ok();
            assertThat(resumed.rows("select n, dropped from fits")).containsExactly("88|30");
            assertThat(resumed.rows("select code from messages where level = 'warning'"))
                    .contains("earlier-rows");
            String draws = "select value from draws where term = 'demand:price' and replicate <= 4 order by replicate";
            assertAgree(resumed.numbers(draws), released.numbers(draws), 1e-4);
        }
        Outcome replaced = bench.run(brackets, brackets.resolveSibling("finished"), "--overwrite")
                .ok();
        assertThat(replaced.rows("select n, dropped from fits")).containsExactly("118|0");
        assertThat(replaced.rows("select code from messages"))
                .contains("absent-brackets")
                .doesNotContain("earlier-rows");
    }

    /** The replicates of the probit and the reduced rank, and the starts and replicates of each kinked budget. */
    private static void assertNewKeys(Outcome run) throws IOException {
        Set<String> released = keys(RELEASED.folder());
        assertThat(keys(run.folder()))
                .hasSameSizeAs(released)
                .filteredOn(key -> !released.contains(key))
                .hasSize(6);
    }

    private static void assertAsReleased(Outcome run) {
        assertSameDraws(run, RELEASED);
        for (String labels : List.of(
                "select spec, term, replicates from estimates where " + RELEASED_TERM,
                "select spec, status, n, dropped, replicates_ok, replicates_boundary from fits",
                "select spec, surface, value_1, value_2, status from surfaces",
                "select spec, test, df from tests where test not like '%robust%' and test <> 'matching'")) {
            assertThat(run.rows(labels)).isEqualTo(RELEASED.rows(labels));
        }
        for (String numbers : List.of(
                "select estimate from estimates where " + RELEASED_TERM,
                "select std_error_model from estimates where " + RELEASED_TERM,
                "select std_error_robust from estimates where spec not in ('case=probit', 'case=fungibility') and "
                        + RELEASED_TERM,
                "select statistic from tests where test not like '%robust%' and test <> 'matching'",
                "select log_lik from surfaces")) {
            assertAgree(run.numbers(numbers), RELEASED.numbers(numbers), 1e-4);
        }
    }

    /** Each fit ends within 0.0001 standard errors of its maximum, on whatever machine. */
    private static void assertSameDraws(Outcome actual, Outcome expected) {
        String sql = "select value / std_error from draws join estimates using (spec, term) where std_error > 0 and "
                + RELEASED_TERM + " order by spec, replicate, term";
        double[] wanted = expected.numbers(sql);
        double[] found = actual.numbers(sql);
        assertThat(found).hasSameSizeAs(wanted).hasSizeGreaterThan(1000);
        for (int i = 0; i < wanted.length; i++) {
            assertThat(found[i]).isCloseTo(wanted[i], within(2e-4 * (1 + Math.abs(wanted[i]))));
        }
    }

    /** The key of every series of saved fits: starts, surfaces and replicates. */
    private static Set<String> keys(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".batch"))
                    .map(name -> name.substring(0, 16))
                    .collect(Collectors.toSet());
        }
    }
}

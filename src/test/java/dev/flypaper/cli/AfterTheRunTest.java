package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Predictions, a changed summary, and the job that a folder keeps. */
class AfterTheRunTest extends CommandTest {
    private static final String LINEAR = "data.path = \"" + Workbench.ANES
            + "\", model { type = linear, outcome = party_id, x = [age, education] }, bootstrap.replicates = 30\n";

    @Test
    void aNewSummaryRefitsNothingAndGivesTheTablesOfAFreshRun() {
        Path job = bench.job(PROBIT + "derived.ratio = \"age / education\", bootstrap.intervals = [studentized]");
        Path folder = scratch.resolve("out");
        bench.run(job, folder).ok();
        for (String change : List.of(
                "bootstrap.level = 0.9",
                "bootstrap.intervals = [bca], derived.ratio = \"education / age\"",
                "bootstrap.intervals = [basic], derived { ratio = null, sum = \"age + education\" }, tests.both = [age, education], predictions = true, table.stars = true")) {
            Outcome changed = bench.run(job, folder, "--set", change).ok();
            assertThat(changed.record("replicates_computed")).as(change).isEqualTo("0");
            assertThat(changed.everything())
                    .isEqualTo(bench.run(job, scratch.resolve("fresh" + change.length()), "--set", change)
                            .ok()
                            .everything());
            assertThat(changed.rows("select code from messages")).doesNotContain("recomputed");
        }
        Outcome again = bench.run(job, folder).ok();
        assertThat(again.record("replicates_computed")).isEqualTo("40");
        assertThat(again.err()).contains("needs something that they do not hold");
        assertThat(folder.resolve("predictions.parquet")).doesNotExist();
    }

    @Test
    void theResolvedJobRerunsToTheSameTablesWhenMovedWithItsData() throws IOException {
        Files.copy(Workbench.ANES, bench.file("project/data/note.txt", "").resolveSibling("anes.csv"));
        bench.file("project/jobs/common.conf", "bootstrap.replicates = 20");
        Path job = bench.file("project/jobs/job.conf", """
                include "common.conf"
                data.path = "../data/anes.csv"
                model { type = linear, outcome = party_id, x = [age, "ln(income)"] }
                grid { rows { zeta.data.where = "vote = 1", alpha.data.where = null }, "bootstrap.seed" = [7, 3] }
                """);
        List<String> first = bench.run(job, scratch.resolve("project/out"), "--set", "derived.twice = \"2 * age\"")
                .ok()
                .everything();
        Path moved =
                Files.move(scratch.resolve("project"), scratch.resolve("moved")).resolve("out/resolved-job.conf");
        Outcome rerun = bench.run(moved, scratch.resolve("again")).ok();
        assertThat(rerun.everything()).isEqualTo(first);
        assertThat(rerun.rows("select spec from fits")).first().isEqualTo("rows=zeta,seed=7");
        assertThat(bench.run(moved, moved.getParent()).ok().record("replicates_computed"))
                .isEqualTo("0");
    }

    /** The expected values are R's: predict and summary of lm, and fitted of ordinal::clm. */
    @ParameterizedTest
    @ValueSource(strings = {"broadcast", "partitioned"})
    void predictionsAreThoseOfR(String mode) {
        String keys = "predictions = true, bootstrap.replicates = 0, engine.mode = " + mode;
        Outcome linear = bench.run(LINEAR + keys).ok();
        assertThat(linear.numbers(
                        "select value from predictions where row = 3 and term != 'log_density' order by term"))
                .containsExactly(new double[] {2.9814591484, -1.9814591484}, within(1e-8));
        assertThat(linear.number("select r_squared from fits")).isCloseTo(0.0113536738, within(1e-9));
        Outcome probit = bench.run(PROBIT + keys).ok();
        assertThat(probit.number("select value from predictions where row = 3 and term = 'probability:1'"))
                .isCloseTo(0.2571005182, within(1e-6));
        assertThat(probit.number("select r_squared from fits")).isCloseTo(0.1318480571, within(1e-8));
        for (Outcome run : List.of(linear, probit)) {
            assertThat(run.number("select sum(value) from predictions where term = 'log_density'"))
                    .isCloseTo(run.number("select log_lik from fits"), within(1e-7));
        }
    }

    @Test
    void aKinkedBudgetsPredictionsAverageToItsScenarios() {
        Outcome run = bench.run(
                        Path.of("jobs/afdc.conf"),
                        scratch.resolve("out"),
                        "--set",
                        "predictions = true, bootstrap.replicates = 0, surfaces = null, grid = null")
                .ok();
        assertThat(
                        run.numbers(
                                "select avg(value) - any_value(estimate) from predictions join estimates using (term) where term like 'mean:%' or term like 'payment:%' group by term"))
                .isNotEmpty()
                .satisfies(gaps -> assertThat(gaps).containsOnly(new double[] {0}, within(1e-9)));
        assertThat(run.numbers(
                                "select min(value) from predictions where term in ('segment', 'kink') group by term order by term")[
                        1])
                .isGreaterThanOrEqualTo(1);
        assertThat(run.rows("select distinct curve from curves"))
                .contains("around_convex_kink", "around_nonconvex_kink");
    }

    @Test
    void fittedSharesAddUpAndEffectsAreCentred() {
        Outcome run = bench.run(
                        Path.of("jobs/shares.conf"),
                        scratch.resolve("out"),
                        "--set",
                        "predictions = true, bootstrap.replicates = 0")
                .ok();
        assertThat(run.numbers("select sum(value) from predictions where term = 'residual' group by spec"))
                .containsOnly(new double[] {0}, within(1e-9));
        assertThat(run.numbers("select avg(distinct value) from predictions where term = 'effect' group by spec"))
                .containsOnly(new double[] {0}, within(1e-9));
    }

    /** The standard error of a mean is that of the same column regressed on a constant. */
    @Test
    void aMeanInAFormulaIsEachReplicatesOwn() {
        Outcome run = bench.run(LINEAR + "derived.at_mean = \"age * mean(ln(income) + 1)\"")
                .ok();
        Outcome mean = bench.run(LINEAR + "model { outcome = \"ln(income) + 1\", x = [] }")
                .ok();
        assertAgree(
                run.numbers("select value from draws where term = 'mean(ln(income) + 1)' order by replicate"),
                mean.numbers("select value from draws order by replicate"),
                1e-12);
        assertThat(run.term("mean(ln(income) + 1)", "std_error_robust"))
                .isCloseTo(mean.term("(intercept)", "std_error_robust"), withinPercentage(1e-6));
        assertThat(run.term("derived:at_mean", "estimate"))
                .isCloseTo(run.term("age", "estimate") * mean.term("(intercept)", "estimate"), withinPercentage(1e-10));
        bench.run(LINEAR + "derived.a = \"mean(if(age > 30, age, null))\"").refused("derived.a", "no value on");
        bench.run(LINEAR + "derived.a = \"mean(2 * party_id)\", bootstrap.scheme = wild")
                .refused("draws anew");
    }
}

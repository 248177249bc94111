package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.Outcome;
import dev.flypaper.TestSpark;
import dev.flypaper.Workbench;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.junit.jupiter.api.Test;

class GridTest extends CommandTest {
    @Test
    void oneSpecificationFailsAloneAndTheRestAreCompared() {
        Outcome run = bench.run(PROBIT + """
                derived.twice = "2 * education"
                grid.controls {
                  few { model.x = [age] }
                  all {}
                  twins { model.x = [age, "party_id = 6"] }
                  old { data.where = "age > 50" }
                }""").ok();
        assertThat(run.rows("select spec, status from fits"))
                .containsExactly("controls=few|ok", "controls=all|ok", "controls=twins|failed", "controls=old|ok");
        assertThat(run.rows("select spec from estimates where term = 'derived:twice'"))
                .containsExactly("controls=all", "controls=old");
        assertThat(run.err()).contains("[controls=twins] Not fitted", "separation", "different samples");
        assertThat(StringUtils.substringBetween(run.out(), "Ranked by AIC", "Vuong's test"))
                .containsSubsequence("controls=all", "controls=few")
                .doesNotContain("controls=old");
        assertThat(run.out()).containsPattern("controls=old.*Not ranked with");
    }

    @Test
    void manySpecificationsShareAFewSparkJobs() throws Exception {
        AtomicInteger jobs = new AtomicInteger();
        SparkListener listener = new SparkListener() {
            @Override
            public void onJobStart(SparkListenerJobStart start) {
                jobs.incrementAndGet();
            }
        };
        TestSpark.session().sparkContext().addSparkListener(listener);
        Outcome run = bench.run(PROBIT
                        + "bootstrap.replicates = 16, grid.model.fixed.age { from = -0.01, to = 0.01, steps = 101 }")
                .ok();
        TestSpark.session().sparkContext().listenerBus().waitUntilEmpty();
        TestSpark.session().sparkContext().removeSparkListener(listener);
        assertThat(jobs.get()).isBetween(1, 12);
        assertThat(run.number("select sum(replicates_ok) from fits")).isEqualTo(101 * 16);
        assertThat(run.number("select log_lik from fits where spec = 'age=0.01'"))
                .isCloseTo(Workbench.fromR("profile").get("0.01"), within(1e-6));
    }

    @Test
    void aRangeLeftOutIsFourStandardErrorsAndInfeasiblePointsAreMarked() {
        Outcome run = bench.run(PROBIT + "surfaces.cuts { \"cut:3|4\" { steps = 5 }, \"cut:2|3\" { steps = 5 } }")
                .ok();
        assertThat(run.number("select max(value_1) from surfaces"))
                .isCloseTo(run.term("cut:3|4", "estimate") + 4 * run.term("cut:3|4", "std_error_model"), within(1e-12));
        assertThat(run.number("select min(lr) from surfaces")).isCloseTo(0, within(1e-6));
        assertThat(
                        run.rows(
                                "select distinct value_1 > value_2, status, log_lik is null, left(message, 10) from surfaces order by all"))
                .containsExactly("false|failed|true|infeasible", "true|ok|false|null");
    }

    @Test
    void everyStartIsRecordedAndAnInfeasibleOneStopsNothing() {
        Outcome run = bench.run(
                        PROBIT
                                + "starts { grid { \"cut:0|1\" = [-1, 1], \"cut:1|2\" = [0], age { from = -0.1, to = 0.1, steps = 3 } }, sobol = 4 }")
                .ok();
        assertThat(run.rows("select status, count(distinct start) from starts group by all order by all"))
                .containsExactly("failed|3", "ok|7");
        assertThat(run.numbers("select initial from starts where term = 'age' and start <= 3 order by start"))
                .containsExactly(-0.1, 0, 0.1);
        assertThat(run.rows("select optimum, starts from optima")).containsExactly("1|7");
    }

    @Test
    void whenNothingCanBeFittedTheStatusIs1AndTheTableSaysWhy() {
        Outcome run = bench.run(PROBIT + "starts.grid { \"cut:0|1\" = [1], \"cut:1|2\" = [0] }");
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.rows("select status, message from fits"))
                .singleElement()
                .asString()
                .startsWith("failed|infeasible");
    }

    /** Specifications on the same units share their drawn resamples, and those on other units must not. */
    @Test
    void aSpecificationHasTheDrawsThatItWouldHaveAlone() {
        List<String> choices = List.of(
                "model.x = [age]",
                "model.x = [education]",
                "data.weights = age",
                "data.counts = education",
                "bootstrap.cluster = income",
                "bootstrap.strata = vote",
                "bootstrap.seed = 2",
                "bootstrap.scheme = poisson",
                "data.where = \"age > 30\"");
        String job = PROBIT + "model.type = linear, bootstrap.replicates = 20\n";
        Outcome grid = bench.run(job
                        + IntStream.range(0, 2 * choices.size())
                                .mapToObj(k -> "grid.case.c" + k + " { " + choices.get(k % 2 == 0 ? 0 : k / 2) + " }\n")
                                .collect(Collectors.joining()))
                .ok();
        for (int k = 0; k < choices.size(); k++) {
            assertThat(grid.numbers("select value from draws where spec = 'case=c" + (2 * k + 1)
                            + "' order by replicate, term"))
                    .as(choices.get(k))
                    .containsExactly(bench.run(job + choices.get(k))
                            .ok()
                            .numbers("select value from draws order by replicate, term"));
        }
    }
}

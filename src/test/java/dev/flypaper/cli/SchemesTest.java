package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import dev.flypaper.numeric.Matrices;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchemesTest extends CommandTest {
    private static final String LINEAR = PROBIT + "model.type = linear\n";

    /** With independent rows and a fair model, every scheme estimates the same error. */
    @Test
    void everySchemeGivesItsOwnDrawsAndAboutTheRobustError() {
        String many = "bootstrap.replicates = 600\n";
        for (String job : List.of(
                PROBIT + many + "grid.bootstrap.scheme = [pairs, poisson, bayesian, parametric]",
                LINEAR + many + "grid.bootstrap.scheme = [pairs, poisson, bayesian, wild]",
                LINEAR + many
                        + "bootstrap.cluster = \"floor(age)\", grid.bootstrap.scheme = [pairs, poisson, bayesian, wild]")) {
            double[] ratios = bench.run(job)
                    .ok()
                    .numbers("select std_error / std_error_robust from estimates where term = 'education'");
            assertThat(ratios).hasSize(4).doesNotHaveDuplicates().containsExactly(Matrices.filled(4, 1), within(0.15));
        }
    }

    /** The second restricted regressor is noise, so the true rank is 1. */
    @Test
    void pairsTakesTheRankTestFromFlippedClusters() {
        Outcome run = bench.run(PROBIT + """
      model { type = reduced-rank, outcome = null, x = [], outcomes = [party_id, vote, tv_news] }
      model.restricted = [self_placement, "sin(1000 * place_population + 77 * income)"]
      bootstrap { replicates = 199, cluster = age }
      grid.bootstrap.scheme = [pairs, wild]""").ok();
        double[] pValues = run.numbers("select p_value_bootstrap from tests");
        assertThat(pValues[0])
                .isEqualTo(pValues[1])
                .isCloseTo(run.numbers("select p_value from tests")[0], within(0.15));
        assertThat(run.numbers("select std_error from estimates where term = 'correlation:1'"))
                .doesNotHaveDuplicates();
    }

    @Test
    void aRankTestFromReweightedClustersGetsAWarning() {
        Outcome run = bench.run(PROBIT + """
      model { type = reduced-rank, outcome = null, x = [], outcomes = [party_id, vote, tv_news], restricted = [self_placement, income] }
      bootstrap { replicates = 19, cluster = age }
      grid.design {
        pairs {}
        counts.data.counts = education
        wild { data.counts = education, bootstrap.scheme = wild }
        poisson.bootstrap.scheme = poisson
        bayesian.bootstrap.scheme = bayesian
        rows.bootstrap { scheme = poisson, cluster = null }
        jackknife.bootstrap.scheme = jackknife
        unresampled.bootstrap { scheme = poisson, replicates = 0 }
      }""").ok();
        assertThat(run.rows("select spec, message like '%too often%' from messages where code = 'inexact-test'"))
                .containsExactlyInAnyOrder("design=counts|true", "design=poisson|true", "design=bayesian|false");
    }

    @Test
    void everyOptionChangesTheOutput() {
        List<String> options = List.of(
                "",
                "bootstrap.seed = 2",
                "bootstrap.replicates = 41",
                "bootstrap.level = 0.9",
                "bootstrap.cluster = income",
                "bootstrap.strata = vote",
                "bootstrap { cluster = \"concat(vote, '/', income)\", strata = vote }",
                "bootstrap.cluster = \"concat(vote, '/', income)\"",
                "bootstrap.scheme = poisson",
                "bootstrap { scheme = poisson, strata = vote }",
                "data.weights = income",
                "data.counts = income",
                "data.where = \"age > 30\"",
                "model.fixed.age = 0",
                "bootstrap.intervals = [normal]",
                "bootstrap.intervals = [basic]",
                "bootstrap.intervals = [bc]",
                "bootstrap.intervals = [bca]",
                "bootstrap.intervals = [studentized]");
        String grid = IntStream.range(0, options.size())
                .mapToObj(k -> "o" + k + " { " + options.get(k) + " }\n")
                .collect(Collectors.joining());
        Outcome run = bench.run(PROBIT + "grid.option {\n" + grid + "}").ok();
        assertThat(run.numbers("select conf_low + conf_high from estimates where term = 'education'"))
                .hasSameSizeAs(options)
                .doesNotHaveDuplicates()
                .doesNotContain(Double.NaN);
    }

    @Test
    void countsEqualRepeatedRowsInEstimatesAndDraws() {
        StringBuilder table = new StringBuilder("y,x,n\n");
        StringBuilder repeated = new StringBuilder("y,x\n");
        for (int cell = 0; cell < 12; cell++) {
            int count = 5 + cell * 7 % 11 + (cell % 3 == cell / 4 ? 20 : 0);
            table.append(cell % 3 + "," + cell / 3 + "," + count + "\n");
            repeated.append((cell % 3 + "," + cell / 3 + "\n").repeat(count));
        }
        String job = PROBIT
                + "model { outcome = y, x = [x] }, bootstrap.intervals = [bca, studentized], grid.bootstrap.scheme = [pairs, parametric]\n";
        Outcome counted = bench.run(
                        job + "data { counts = n, path = \"" + bench.file("table.csv", table.toString()) + "\" }")
                .ok();
        Outcome plain = bench.run(job + "data.path = \"" + bench.file("rows.csv", repeated.toString()) + "\"")
                .ok();
        for (String sql : List.of(
                "select n + bic from fits",
                "select std_error_robust from estimates",
                "select value from draws",
                "select conf_high from intervals")) {
            assertAgree(counted.numbers(sql), plain.numbers(sql), 1e-5);
        }
    }

    /** The printed weights, given back as sampling weights, must reproduce the replicate. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "bootstrap { scheme = poisson, cluster = income }",
                "bootstrap.scheme = bayesian, data.weights = income"
            })
    void printedWeightsRefitTheReplicate(String option) throws IOException {
        String job = PROBIT + "data.where = \"age > 25\"\n" + option;
        Map<String, String> weights = bench.command("weights", bench.job(job).toString(), "--replicate", "7")
                .ok()
                .out()
                .lines()
                .map(line -> line.split(",", -1))
                .collect(Collectors.toMap(fields -> fields[0], fields -> fields[1]));
        List<String> lines = Files.readAllLines(Workbench.ANES);
        String data = IntStream.range(0, lines.size())
                .mapToObj(row ->
                        lines.get(row) + "," + weights.getOrDefault(row == 0 ? "row" : String.valueOf(row), "0") + "\n")
                .collect(Collectors.joining());
        Outcome refit = bench.run(
                        PROBIT + "data { weights = weight, path = \"" + bench.file("weighted.csv", data) + "\" }")
                .ok();
        assertThat(bench.run(job).ok().number("select value from draws where replicate = 7 and term = 'age'"))
                .isCloseTo(refit.term("age", "estimate"), within(1e-4 * refit.term("age", "std_error_model")));
    }

    @Test
    void aFixedParameterHasNullErrorsAndANote() {
        Outcome run = bench.run(PROBIT + "model.fixed.age = 0.001").ok();
        assertThat(
                        run.rows(
                                "select estimate, std_error, std_error_model, conf_low, p_value, note from estimates where term = 'age'"))
                .singleElement()
                .asString()
                .startsWith("0.001|null|null|null|null|fixed by the job");
    }

    @Test
    void replicatesDoNotDependOnHowManyThereAreOrOnTheirNeighbours() {
        List<String> few =
                bench.run(PROBIT + "bootstrap.replicates = 13").ok().rows("select replicate, term, value from draws");
        Outcome grid = bench.run(PROBIT + "grid.bootstrap.level = [0.9, 0.8]").ok();
        assertThat(grid.rows("select replicate, term, value from draws where replicate <= 13 and spec = 'level=0.8'"))
                .isEqualTo(few);
    }
}

package dev.flypaper.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import dev.flypaper.numeric.Concat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ranking of a grid, recomputed from its draws and from the weights that the product prints. */
class ComparisonTest {
    private static final int REPLICATES = 60;
    private static final String GRID = "data.path = \"" + Workbench.ANES + "\"\n" + """
            model { type = ordered, outcome = party_id, x = [self_placement, age] }
            bootstrap.replicates = 60
            derived.ratio = "age / self_placement"
            compare = ["derived:ratio"]
            grid {
              link { logit.model.link = logit, probit {} }
              more { none {}, income.model.x = [self_placement, age, tv_news] }
            }
            """;

    private static final String WINNERS = """
            (select replicate, arg_min(spec, penalty - log_lik) as spec from replicates join comparisons using (spec) group by replicate)""";

    @TempDir
    Path scratch;

    @Test
    void winsAndFollowedTermsComeFromTheDraws() {
        Outcome run = new Workbench(scratch).run(GRID).ok();
        assertThat(run.numbers("select wins from comparisons where wins > 0 order by spec"))
                .hasSizeGreaterThan(1)
                .containsExactly(
                        run.numbers("select count(*) / 60 from " + WINNERS + " group by spec order by spec"),
                        within(1e-12));
        assertSummary(
                run,
                "selected",
                "select value from draws join " + WINNERS + " w using (replicate, spec) where term = 'derived:ratio'");
        assertSummary(run, "median", "select median(value) from draws where term = 'derived:ratio' group by replicate");
        assertThat(run.number("select estimate from across where summary = 'selected'"))
                .isEqualTo(
                        run.number(
                                "select estimate from estimates join comparisons using (spec) where delta_aic = 0 and term = 'derived:ratio'"));

        double[] largest = run.numbers(
                "select max(abs(value - estimate) / std_error) as t from draws join estimates using (spec, term) where term = 'derived:ratio' group by replicate order by t");
        for (double critical : run.numbers(
                "select (intervals.conf_high - estimate) / std_error from intervals join estimates using (spec, term) where method = 'simultaneous'")) {
            assertThat(critical).isBetween(largest[56] - 1e-9, largest[57] + 1e-9);
        }
        assertThat(run.out()).contains("wins", "allowing for the search");
    }

    /** The ends of a percentile interval lie between the order statistics around (B + 1)·p. */
    private static void assertSummary(Outcome run, String summary, String query) {
        double[] draws = Arrays.stream(run.numbers(query)).sorted().toArray();
        String from = " from across where summary = '" + summary + "'";
        assertThat(draws).hasSize(REPLICATES);
        assertThat(run.number("select std_error" + from))
                .isCloseTo(Math.sqrt(StatUtils.variance(draws)), withinPercentage(1e-8));
        assertThat(run.number("select conf_low" + from)).isBetween(draws[0], draws[1]);
        assertThat(run.number("select conf_high" + from)).isBetween(draws[58], draws[59]);
    }

    @Test
    void theOutOfBagScoreIsThatOfTheRowsWithNoWeight() throws IOException {
        Workbench bench = new Workbench(scratch);
        Path job = bench.job(GRID + "bootstrap.replicates = 3");
        Outcome run = bench.run(job, scratch.resolve("out")).ok();
        List<String[]> rows = Files.readAllLines(Workbench.ANES).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        String spec = "spec = 'link=logit,more=none'";
        double sum = 0;
        for (int replicate = 1; replicate <= 3; replicate++) {
            String draw = "select value from draws where " + spec + " and replicate = " + replicate + " and term ";
            double[] cuts = Concat.join(
                    new double[] {Double.NEGATIVE_INFINITY},
                    run.numbers(draw + "like 'cut:%' order by term"),
                    new double[] {Double.POSITIVE_INFINITY});
            double[] slopes = run.numbers(draw + "in ('age', 'self_placement') order by term");
            sum += bench.command("weights", job.toString(), "--replicate", String.valueOf(replicate))
                    .out()
                    .lines()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .filter(cells -> Double.parseDouble(cells[1]) == 0)
                    .map(cells -> rows.get(Integer.parseInt(cells[0]) - 1))
                    .mapToDouble(row -> {
                        double index = slopes[0] * Double.parseDouble(row[6]) + slopes[1] * Double.parseDouble(row[2]);
                        int level = Integer.parseInt(row[5]);
                        return Math.log(
                                1 / (1 + Math.exp(index - cuts[level + 1])) - 1 / (1 + Math.exp(index - cuts[level])));
                    })
                    .average()
                    .orElseThrow();
        }
        assertThat(run.number("select out_of_bag from comparisons where " + spec))
                .isCloseTo(sum / 3, within(1e-10));
    }

    @Test
    void anExtendedFolderAndPartitionedRowsGiveTheSameRanking() {
        Workbench bench = new Workbench(scratch);
        Path job = bench.job(GRID + "bootstrap { scheme = poisson, replicates = 8 }");
        Outcome fresh = bench.run(job, scratch.resolve("fresh")).ok();
        bench.run(job, scratch.resolve("extended"), "--set", "bootstrap.replicates = 3, compare = []")
                .ok();
        Outcome extended = bench.run(job, scratch.resolve("extended")).ok();
        assertThat(extended.record("replicates_computed")).isEqualTo("20");
        Outcome partitioned = bench.run(job, scratch.resolve("partitioned"), "--set", "engine.mode = partitioned")
                .ok();
        for (String query : List.of(
                "select wins + out_of_bag + coalesce(vuong, 0) from comparisons order by spec",
                "select estimate + std_error from across order by summary")) {
            assertThat(extended.numbers(query)).containsExactly(fresh.numbers(query));
            assertThat(partitioned.numbers(query)).containsExactly(fresh.numbers(query), within(1e-6));
        }
    }

    /** The penalties and the margin are those that R gives for trace(H⁻¹J). */
    @Test
    void clustersRaiseThePenalty() {
        Outcome run = new Faults(scratch).run("aic-clustered");
        assertThat(run.numbers("select penalty from comparisons order by spec"))
                .containsExactly(new double[] {13.68, 7.67}, within(0.005));
        assertThat(run.numbers("select delta_aic from comparisons order by spec"))
                .containsExactly(new double[] {0, 4.2}, within(0.05));
    }

    @Test
    void massesAreNotRankedAgainstDensities() {
        Outcome run = new Faults(scratch).run("aic-mass-against-density");
        assertThat(run.rows("select distinct \"group\" from comparisons")).hasSize(4);
        assertThat(run.out()).contains("Not ranked with", "gives some rows a probability");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            grid = null, model.link = cauchit                     | cauchit      | cloglog
            grid = null, model.scale = ["1"]                      | model.scale  | constant
            grid = null, model.scale = [vote, "1 - vote"]         | model.scale  | constant
            grid = null, model.nonparallel = [age]                | nonparallel  | 'age'
            compare = ["derived:ration"]                          | compare      | derived:ratio
            """)
    void badKeysAreRefusedWithTheirCause(String keys, String where, String what) {
        new Workbench(scratch).run(GRID + keys).refused(where, what);
    }
}

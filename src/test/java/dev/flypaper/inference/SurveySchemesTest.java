package dev.flypaper.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import dev.flypaper.column.Batch;
import dev.flypaper.numeric.Matrices;
import dev.flypaper.numeric.RandomStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The schemes for surveys. The expected values are those of R's survey package, from inference-faults/reference.R. */
class SurveySchemesTest {
    private static final String DATA = "survey-designs";
    private static final String LINEAR = "data.weights = w, model { type = linear, outcome = y, x = [x] }\n";
    private static final String DESIGN = "bootstrap { cluster = psu, strata = stratum }\n";

    @TempDir
    Path scratch;

    private Outcome run(String job) {
        return new Faults(scratch).on(DATA, job);
    }

    @Test
    void theJackknifeCountsEmptiedClustersAndServesALikelihood() {
        Outcome members = run(LINEAR + DESIGN + "bootstrap.scheme = jackknife, data.subpopulation = \"member = 1\"")
                .ok();
        assertThat(members.numbers("select std_error from estimates"))
                .containsExactly(new double[] {0.2051698843, 0.1027724678}, within(1e-9));
        assertThat(members.number("select sqrt(value) from covariance where term_1 = 'x' and term_2 = 'x'"))
                .isCloseTo(0.1027724678, within(1e-9));
        assertThat(members.rows("select distinct method from intervals")).containsExactly("t");

        Outcome probit = run(LINEAR + DESIGN
                        + "bootstrap.scheme = jackknife, model { type = ordered-probit, outcome = \"y > 0\" }")
                .ok();
        assertThat(probit.numbers("select std_error from estimates"))
                .containsExactly(new double[] {0.08219300764, 0.1349469235}, within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"survey", "pairs", "bayesian"})
    void rowsOutsideASubpopulationStayInTheirStrata(String scheme) {
        Outcome run = run(LINEAR
                        + "data.subpopulation = \"member = 1\", bootstrap { strata = stratum, replicates = 3999, scheme = "
                        + scheme + " }")
                .ok();
        assertThat(run.numbers("select std_error_robust from estimates"))
                .containsExactly(new double[] {0.08431495847, 0.06195079301}, within(1e-9));
        assertThat(run.term("(intercept)", "std_error")).isCloseTo(0.08431495847, withinPercentage(10));
    }

    /** The quantile of t with 15 degrees of freedom is 2.131449546, and with 4 it is 2.776445105 (R's qt). */
    @Test
    void suppliedWeightsHaveTheirColumnsLessOneAsDegreesOfFreedom() {
        String supplied = LINEAR + "bootstrap { scheme = supplied, weights = \"rw*\", scale = 0.25 }\n";
        String reach = "select (conf_high - estimate) / std_error from estimates where term = 'x'";
        assertThat(run(supplied).ok().number(reach)).isCloseTo(2.131449546, within(1e-8));
        Outcome given = run(supplied + "bootstrap.df = 4, tests.slope = [x]").ok();
        assertThat(given.number(reach)).isCloseTo(2.776445105, within(1e-8));
        assertThat(Faults.test(given, "slope", "p_value"))
                .isCloseTo(given.term("x", "p_value"), withinPercentage(1e-6));
        assertThat(Faults.test(given, "slope", "p_value_bootstrap")).isNaN();
        assertThat(Faults.warnings(run(supplied + "data.columns.big = \"10 * w\", data.weights = big")
                        .ok()))
                .contains("replicate-weights");
    }

    /** The rows fill several blocks, and one stratum fills several runs of units. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "scheme = survey",
                "scheme = survey, cluster = g",
                "scheme = jackknife, cluster = \"g % 20\"",
                "scheme = supplied, weights = [a, b], scale = 1"
            })
    void partitionedRowsGiveTheSameDraws(String keys) {
        Workbench bench = new Workbench(scratch);
        RandomStream random = new RandomStream(1);
        Path data = bench.file(
                "wide.csv",
                IntStream.range(0, Batch.ROWS + 3000)
                        .mapToObj(i -> i % 2 + "," + i % 5000 + "," + (1 + i % 3) + "," + i % 4 + ","
                                + random.nextInt(9) + "," + random.nextInt(9))
                        .collect(Collectors.joining("\n", "h,g,a,b,x,y\n", "\n")));
        String job = "data { path = \"" + data
                + "\", subpopulation = \"g > 10\" }, model { type = linear, outcome = y, x = [x], absorb = [b, \"g % 7\"] }\n"
                + "bootstrap { strata = h, replicates = 5, " + keys + " }";
        String numbers =
                "select value from draws union all select std_error_robust from estimates union all select effective_units from estimates order by 1";
        double[] broadcast = bench.run(job).ok().numbers(numbers);
        double[] partitioned =
                bench.run(job, "--set", "engine.mode = partitioned").ok().numbers(numbers);
        IntStream.range(0, broadcast.length)
                .forEach(k -> assertThat(partitioned[k]).isCloseTo(broadcast[k], withinPercentage(1e-6)));
    }

    /** Rao and Wu's weights are multiples of n/(n − 1) that add to n, with a mean and a variance of 1. */
    @Test
    void aSurveyResampleDrawsOneUnitFewerThanItsStratumHas() {
        Workbench bench = new Workbench(scratch);
        Path data = bench.file(
                "rows.csv",
                IntStream.range(0, 5000).mapToObj(i -> i % 7 + "").collect(Collectors.joining("\n", "y\n", "\n")));
        Path job = bench.job(
                "data.path = \"" + data + "\", model { type = linear, outcome = y }, bootstrap.scheme = survey");
        double[] draws = bench.command("weights", job.toString(), "--replicate", "3")
                .ok()
                .out()
                .lines()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[1]) * 4999 / 5000)
                .toArray();
        assertThat(Matrices.sum(draws)).isCloseTo(4999, within(1e-8));
        assertThat(Arrays.stream(draws)
                        .map(count -> count - Math.rint(count))
                        .map(Math::abs)
                        .max()
                        .orElseThrow())
                .isLessThan(1e-12);
        assertThat(Matrices.dot(draws, draws) / 5000 - 1).isCloseTo(1, within(0.08));
        // The resample is part of the output format, so these were recorded when the scheme was added.
        assertThat(Arrays.stream(draws, 4090, 4102).mapToLong(Math::round).toArray())
                .containsExactly(0, 0, 4, 2, 0, 1, 0, 1, 0, 0, 2, 2);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '~',
            value = {
                "bootstrap { scheme = supplied, weights = \"zz*\", scale = 1 }; pattern 'zz*', which matches no column",
                "bootstrap { scheme = supplied, weights = \"rw*\" }; bootstrap.scale is required",
                "bootstrap { scheme = supplied, scale = 1 }; bootstrap.weights is required",
                "bootstrap { weights = \"rw*\", scale = 1 }; serves only scheme = supplied",
                "data.columns.rw2 = \"-rw1\", bootstrap { scheme = supplied, weights = \"rw*\", scale = 1 }; 'rw2' (bootstrap.weights) is negative (-0.96) on row 1",
                "data.columns.gap = \"if(x < 0.6, null, w)\", bootstrap { scheme = supplied, weights = [rw1, gap], scale = 1 }; 'gap' (bootstrap.weights) is missing on row 2",
                "bootstrap { scheme = jackknife, intervals = [bca] }; cannot hold bca here",
                "bootstrap.intervals = [t]; cannot hold t here",
                "bootstrap.intervals = [inverted]; it needs scheme = wild",
                "bootstrap.intervals = [anderson-rubin]; one endogenous regressor",
                "bootstrap.df = 3; serves only these schemes",
                "bootstrap.scheme = parametric; does not serve this linear model",
                "tests.a = [z]; tests.a uses 'z', which is not a term",
                "tests.a = [x, \"2 * x\"]; formula 2 follows from those before it",
                "tests.a = []; tests.a is empty",
                "model.absorb = [county]; Unknown column 'county'",
                "model { x = [], absorb = [psu] }; Nothing is left to estimate"
            })
    void badInputIsRefusedWithItsCause(String keys, String cause) {
        run(LINEAR + keys).refused(cause);
    }
}

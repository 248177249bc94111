package dev.flypaper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.api.InputException;
import dev.flypaper.api.Parameter;
import dev.flypaper.api.RowLikelihood;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FlypaperTest {
    private final SparkSession spark = TestSpark.session();
    private final Dataset<Row> survey =
            spark.read().option("header", true).option("inferSchema", true).csv(Workbench.ANES.toString());

    @TempDir
    Path scratch;

    /** Its starts are thousands of times too small. Expected values are AER::tobit's. */
    @Test
    void aLikelihoodOfOnesOwnGetsTheWholeEngine() {
        Results results = Flypaper.fromText("""
                        model { type = tobit, outcome = "1000 * tv_news", x = [age, education] }
                        bootstrap { replicates = 60, intervals = [bca] }
                        starts.sobol = 4
                        surfaces.by_age.age.steps = 3
                        grid.bootstrap.scheme = [pairs, parametric]""")
                .likelihood("tobit", new Tobit())
                .data(survey)
                .output(scratch.toString())
                .run(spark);
        Map<String, Row> terms = results.table("estimates").where("spec = 'scheme=pairs'").collectAsList().stream()
                .collect(Collectors.toMap(row -> row.getString(1), row -> row));
        Workbench.fromR("tobit")
                .forEach((term, value) -> assertThat(terms.get(term).getDouble(2))
                        .isCloseTo(value, within(1e-4 * terms.get(term).getDouble(4))));
        Workbench.fromR("tobit_model")
                .forEach((term, value) ->
                        assertThat(terms.get(term).getDouble(4)).isCloseTo(value, withinPercentage(0.01)));
        Outcome run = Outcome.of(scratch);
        assertThat(run.numbers("select std_error / std_error_model from estimates where term = 'age'"))
                .containsExactly(new double[] {1, 1}, within(0.3));
        assertThat(run.rows("select distinct replicates_ok, starts from fits join optima using (spec)"))
                .containsExactly("60|4");
        assertThat(run.numbers("select lr from surfaces where spec = 'scheme=pairs'"))
                .containsExactly(new double[] {16, 0, 16}, within(1.0));
    }

    /** A Cauchy location has a peak at each cluster of outcomes. The search starts by the smaller cluster. */
    @Test
    void aSurfaceThatFindsABetterPeakHasItAdopted() {
        Results results = Flypaper.fromText("""
                        model { type = cauchy, outcome = "if(id < 30, 0, 20) + 0.01 * id" }
                        bootstrap.replicates = 10
                        starts.grid.centre = [0]
                        surfaces.wide.centre { from = -5, to = 25, steps = 7 }""")
                .likelihood("cauchy", new Cauchy())
                .data(spark.range(100).toDF())
                .output(scratch.toString())
                .run(spark);
        Outcome run = Outcome.of(scratch);
        assertThat(results.warnings())
                .anyMatch(warning -> warning.contains("adopted"))
                .anyMatch(warning -> warning.contains("several peaks"));
        assertThat(run.number("select min(value) from draws")).isGreaterThan(20);
        assertThat(run.number("select min(lr) from surfaces")).isPositive();
        assertThat(run.number("select count(*) from optima")).isEqualTo(2);
    }

    @Test
    void aDatasetGivesTheDrawsOfItsFileAndTheSessionIsLeftAsItWas() {
        String settings = spark.conf().getAll().toString();
        int cached = spark.sparkContext().getPersistentRDDs().size();
        Flypaper job = Flypaper.fromText(Workbench.PROBIT).set("bootstrap.seed = 5");
        Results fromFile = job.output(scratch.resolve("file").toString()).run(spark);
        Results fromRows =
                job.data(survey).output(scratch.resolve("rows [1]").toString()).run(spark);
        assertThat(fromRows.table("draws").collectAsList())
                .hasSize(360)
                .isEqualTo(fromFile.table("draws").collectAsList());
        assertThat(fromRows.table("tests").count()).isZero();
        assertThat(spark.conf().getAll().toString()).isEqualTo(settings);
        assertThat(spark.sparkContext().getPersistentRDDs().size()).isEqualTo(cached);
        assertThatThrownBy(() -> fromRows.table("estimate"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'estimates'");
    }

    @Test
    void manyPartitionsGiveTheResultOfBroadcastRowsToTheSameBitsEachTime() {
        Dataset<Row> spread = spark.createDataFrame(
                JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(survey.collectAsList(), 9),
                survey.schema());
        Flypaper job = Flypaper.fromText(
                Workbench.PROBIT
                        + "bootstrap { scheme = poisson, cluster = \"concat(vote, '/', age)\", strata = vote, intervals = [studentized, bca] }");
        job.output(scratch.resolve("broadcast").toString()).run(spark);
        for (String name : List.of("once", "twice")) {
            job.data(spread)
                    .set("engine.mode = partitioned")
                    .output(scratch.resolve(name).toString())
                    .run(spark);
        }
        Outcome once = Outcome.of(scratch.resolve("once"));
        assertThat(once.everything())
                .isEqualTo(Outcome.of(scratch.resolve("twice")).everything());
        for (String sql : List.of(
                "select value from draws",
                "select conf_low from intervals",
                "select std_error_robust from estimates")) {
            assertThat(once.numbers(sql))
                    .containsExactly(Outcome.of(scratch.resolve("broadcast")).numbers(sql), within(1e-8));
        }
    }

    private static final class Cauchy implements RowLikelihood {
        private static final long serialVersionUID = 1L;

        @Override
        public List<Parameter> parameters(List<String> regressors) {
            return List.of(Parameter.of("centre", 0));
        }

        @Override
        public double logLikelihood(double[] parameters, double outcome, double[] x) {
            return -Math.log1p((outcome - parameters[0]) * (outcome - parameters[0]));
        }
    }
}

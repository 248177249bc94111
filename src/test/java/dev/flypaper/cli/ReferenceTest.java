package dev.flypaper.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Whole runs against R. reference/anes.R names the function behind each value. */
class ReferenceTest extends CommandTest {
    @Test
    void estimatesAndErrorsAgreeWithClmAndSandwich() {
        Outcome run = bench.run(PROBIT).ok();
        assertTerms(run, "estimate", "estimate");
        assertTerms(run, "model", "std_error_model");
        assertTerms(run, "robust", "std_error_robust");
        Workbench.fromR("fit")
                .forEach((column, value) -> assertThat(run.number("select " + column + " from fits"))
                        .isCloseTo(value, within(1e-6)));
        assertThat(run.out()).contains("n = 944", "self_placement", "95% percentile", "40 ok");
    }

    @Test
    void clusteredErrorsAgreeWithVcovCl() {
        Outcome run = bench.run(PROBIT + "bootstrap.cluster = income").ok();
        assertTerms(run, "clustered", "std_error_robust");
        assertThat(run.err()).contains("only 24 clusters");
    }

    @Test
    void samplingWeightsAgreeWithClm() {
        assertTerms(bench.run(PROBIT + "data.weights = \"1 + tv_news\"").ok(), "weighted", "estimate");
    }

    @Test
    void aProfileAgreesWithClmAndAnOffset() {
        Outcome run = bench.run(PROBIT + "surfaces.by_age.age { from = -0.01, to = 0.01, steps = 5 }")
                .ok();
        Workbench.fromR("profile").forEach((age, value) -> {
            assertThat(run.number("select log_lik from surfaces where value_1 = " + age))
                    .isCloseTo(value, within(1e-6));
            assertThat(run.number("select lr from surfaces where value_1 = " + age))
                    .isCloseTo(2 * (Workbench.fromR("fit").get("log_lik") - value), within(1e-5));
        });
    }

    @Test
    void marginalEffectsAgreeWithDifferencesOfPredictions() {
        Outcome run = bench.run(
                        PROBIT + "model { x = [age, \"age * age\", \"factor(vote)\"], marginal-effects = true }")
                .ok();
        assertTerms(run, "ame", "estimate");
        assertThat(run.number("select sum(estimate) from estimates where term like 'ame:%:age'"))
                .isCloseTo(0, within(1e-15));
    }

    @Test
    void theSummariesAreThoseOfTheDraws() {
        Outcome run = bench.run(PROBIT + "derived.ratio = \"age / education\"").ok();
        String byTerm = " from draws group by term order by term";
        assertAgree(
                run.numbers("select std_error from estimates order by term"),
                run.numbers("select stddev_samp(value)" + byTerm),
                1e-10);
        assertAgree(
                run.numbers("select estimate + bias from estimates order by term"),
                run.numbers("select avg(value)" + byTerm),
                1e-10);
        String wide =
                "(select sum(value) filter (term = 'age') a, sum(value) filter (term = 'education') e, sum(value) filter (term = 'derived:ratio') r from draws group by replicate)";
        assertThat(run.number("select value from covariance where term_1 = 'age' and term_2 = 'education'"))
                .isCloseTo(run.number("select covar_samp(a, e) from " + wide), withinPercentage(1e-8));
        assertThat(run.number("select max(abs(r - a / e)) from " + wide)).isZero();
    }

    @Test
    void csvCopiesHoldTheSameDigits() throws IOException {
        Outcome run = bench.run(PROBIT).ok();
        List<String> lines = Files.readAllLines(run.folder().resolve("csv/estimates.csv"));
        assertThat(lines.get(0))
                .isEqualTo(
                        "spec,term,estimate,std_error,std_error_model,std_error_robust,bias,conf_low,conf_high,p_value,mc_error,replicates,note,effective_units,note_codes,role,label");
        assertThat(lines.stream()
                        .skip(1)
                        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[3]))
                        .toArray())
                .containsExactly(run.numbers("select std_error from estimates"));
    }

    private static void assertTerms(Outcome run, String name, String column) {
        Workbench.fromR(name)
                .forEach((term, value) ->
                        assertThat(run.term(term, column)).as(term).isCloseTo(value, withinPercentage(1e-3)));
    }
}

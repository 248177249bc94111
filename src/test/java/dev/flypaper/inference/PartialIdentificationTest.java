package dev.flypaper.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flypaper.Outcome;
import dev.flypaper.Workbench;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A replicate that loses a level must give what a fresh fit of its own rows does, in which that level never was. The
 * supplied scheme lets each test choose the rows that are lost.
 */
class PartialIdentificationTest {
    @TempDir
    Path scratch;

    private String job(String file, String model) {
        return "data.path = \"" + Path.of("data", file).toAbsolutePath() + "\"\nmodel { " + model + " }\n";
    }

    /** The first replicate's draws, without the rows that meet a condition. */
    private Map<String, Double> drawsWithout(Workbench bench, String job, String lost) {
        Outcome run = bench.run(job + "data.columns { r1 = \"not (" + lost
                        + ")\", r2 = \"+1\" }, bootstrap { scheme = supplied, weights = [r1, r2], scale = 1 }")
                .ok();
        assertThat(run.rows("select status from replicates")).doesNotContain("failed");
        return values(run, "select term, value from draws where replicate = 1");
    }

    private static Map<String, Double> values(Outcome run, String query) {
        return run.rows(query).stream()
                .collect(Collectors.toMap(
                        row -> row.substring(0, row.lastIndexOf('|')),
                        row -> Double.valueOf(
                                row.substring(row.lastIndexOf('|') + 1).replace("null", "NaN"))));
    }

    private Map<String, Double> assertSameAsItsRows(String job, String lost, String... identified) {
        Workbench bench = new Workbench(scratch);
        Map<String, Double> draws = drawsWithout(bench, job, lost);
        Map<String, Double> fresh = values(
                bench.run(job + "data.where = \"not (" + lost + ")\", bootstrap.replicates = 0")
                        .ok(),
                "select term, estimate from estimates");
        for (String term : identified) {
            assertThat(draws.get(term)).as(term).isCloseTo(fresh.get(term), withinPercentage(0.01));
        }
        return draws;
    }

    private String probit(String more) {
        return job(
                "anes96.csv",
                "type = ordered-probit, outcome = party_id, x = [age, \"factor(education)\"], marginal-effects = true"
                        + more);
    }

    @Test
    void aLostDummyIsNullAndSoIsItsMarginalEffect() {
        Map<String, Double> draws = assertSameAsItsRows(
                probit(""), "education = 3", "age", "education=4", "cut:2|3", "ame:0:age", "ame:6:education=5");
        assertThat(draws.entrySet().stream()
                        .filter(draw -> draw.getValue().isNaN())
                        .map(Map.Entry::getKey))
                .hasSize(8)
                .allMatch(term -> term.endsWith("education=3"));
    }

    @Test
    void aLostBaseLevelLeavesOnlyTheOtherSlopes() {
        Map<String, Double> draws = assertSameAsItsRows(probit(""), "education = 1", "age", "ame:0:age");
        assertThat(Stream.of("education=2", "education=7", "cut:0|1", "ame:0:education=2")
                        .map(draws::get))
                .allMatch(draw -> draw.isNaN());
    }

    @Test
    void lostMiddleLevelsMakeTheirCutsEqual() {
        Map<String, Double> draws =
                assertSameAsItsRows(probit(""), "party_id in (2, 3)", "age", "cut:0|1", "cut:4|5", "ame:6:age");
        assertThat(draws.get("cut:1|2"))
                .isFinite()
                .isEqualTo(draws.get("cut:2|3"))
                .isEqualTo(draws.get("cut:3|4"));
    }

    @Test
    void lostEndLevelsMakeTheirCutsInfinite() {
        Map<String, Double> draws =
                assertSameAsItsRows(probit(""), "party_id in (0, 1, 6)", "age", "cut:2|3", "ame:3:age");
        assertThat(Stream.of("cut:0|1", "cut:1|2", "cut:5|6").map(draws::get))
                .containsExactly(Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    @Test
    void aSeparatedDummyIsInfiniteBesideALostOne() {
        Map<String, Double> draws = assertSameAsItsRows(
                probit(""), "education = 3 or (education = 7 and party_id > 0)", "age", "education=4", "cut:2|3");
        assertThat(draws.get("education=7")).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(draws.get("education=3")).isNaN();
        assertThat(draws.get("ame:0:education=7")).isBetween(0.5, 1.0);
    }

    @Test
    void aControlFunctionLosesADummyInBothStages() {
        Map<String, Double> draws = assertSameAsItsRows(
                probit(", endogenous = [self_placement], instruments = [vote, clinton_placement]"),
                "education = 3",
                "age",
                "self_placement",
                "first:vote",
                "error:rho");
        assertThat(draws.get("first:education=3")).isNaN();
    }

    @Test
    void aKinkedBudgetLosesADummy() {
        String job = job("water.csv", """
    type = kinked-budget, outcome = use, x = ["factor(people)"]
    budget { income = income, tariff = [{ from = 0, price = price_1 }, { from = from_2, price = price_2 }, { from = from_3, price = price_3 }] }""");
        assertThat(assertSameAsItsRows(job, "people = 3", "demand:price", "people=4", "sigma:noise", "elasticity:price")
                        .get("people=3"))
                .isNaN();
    }

    @Test
    void sharesLoseADummy() {
        String job = job(
                "grunfeld.csv",
                "type = shares, outcome = invest, category = firm, period = year, x = [\"ln(value)\", \"firm = 'IBM'\"]");
        assertThat(assertSameAsItsRows(job, "firm = 'IBM'", "ln(value)", "sigma:error")
                        .get("firm = 'IBM'"))
                .isNaN();
    }

    @Test
    void aReducedRankRegressionLosesItsBaseLevel() {
        String job = job(
                "state_grants.csv",
                "type = reduced-rank, outcomes = [own_educ, own_other], restricted = [income, grant_educ], x = [\"factor(year)\"]");
        assertThat(assertSameAsItsRows(job, "year = 1965", "bureaucratic:own_educ:income", "share:own_other")
                        .get("political:own_educ:year=1966"))
                .isNaN();
    }

    @Test
    void fungibilityLosesADummyAndItsProducts() {
        String job = job("state_grants.csv", """
    type = fungibility, resources = income, x = ["factor(year)"], price-effects = [educ], instruments = ["ln(grant_educ)", "grant_educ / income"]
    sectors = [{ name = educ, own = own_educ, grant = grant_educ }, { name = other, own = own_other, grant = grant_other }]""");
        assertThat(assertSameAsItsRows(job, "year = 1967", "educ:resources", "phi:educ:educ", "elasticity:educ")
                        .get("educ:match:educ:year=1967"))
                .isNaN();
    }

    @Test
    void studentizedIntervalsSurviveClusterDummiesInAProbit() {
        Outcome run = new Workbench(scratch)
                .run(job("anes96.csv", "type = ordered-probit, outcome = party_id, x = [age, \"factor(income)\"]")
                        + "bootstrap { cluster = income, replicates = 199, intervals = [studentized] }")
                .ok();
        assertThat(
                        run.rows(
                                "select replicates, note, conf_low < estimate and estimate < conf_high from estimates where term = 'age'"))
                .containsExactly("199|null|true");
    }
}
